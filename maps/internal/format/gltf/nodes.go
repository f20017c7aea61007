package gltf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/golang/geo/r3"
	"gonum.org/v1/gonum/num/quat"
	spatial "gonum.org/v1/gonum/spatial/r3"
)

// transform is an affine map: the images of the three axes, and of the origin.
type transform struct{ x, y, z, origin r3.Vector }

var identity = transform{x: r3.Vector{X: 1}, y: r3.Vector{Y: 1}, z: r3.Vector{Z: 1}}

func (t transform) turn(v r3.Vector) r3.Vector {
	return t.x.Mul(v.X).Add(t.y.Mul(v.Y)).Add(t.z.Mul(v.Z))
}

func (t transform) apply(p r3.Vector) r3.Vector { return t.turn(p).Add(t.origin) }

// spread returns how far the image of a point may move on each axis, if the point may move so far.
func (t transform) spread(v r3.Vector) r3.Vector {
	return t.x.Abs().Mul(v.X).Add(t.y.Abs().Mul(v.Y)).Add(t.z.Abs().Mul(v.Z))
}

// after returns the map that applies inner and then t.
func (t transform) after(inner transform) transform {
	return transform{t.turn(inner.x), t.turn(inner.y), t.turn(inner.z), t.apply(inner.origin)}
}

// compose scales, rotates by the quaternion x, y, z, w, and then translates.
func compose(translation, rotation, scale []float64) transform {
	q := quat.Number{Imag: rotation[0], Jmag: rotation[1], Kmag: rotation[2], Real: rotation[3]}
	turn := spatial.Rotation(quat.Scale(1/cmp.Or(quat.Abs(q), 1), q))
	if q == (quat.Number{}) {
		turn.Real = 1
	}
	axis := func(v spatial.Vec) r3.Vector { return r3.Vector(turn.Rotate(v)) }
	return transform{axis(spatial.Vec{X: scale[0]}), axis(spatial.Vec{Y: scale[1]}), axis(spatial.Vec{Z: scale[2]}),
		vector(translation)}
}

func vector(v []float64) r3.Vector { return r3.Vector{X: v[0], Y: v[1], Z: v[2]} }

// atRest is a translation, a rotation and a scale that change nothing.
func atRest() [3][]float64 { return [3][]float64{{0, 0, 0}, {0, 0, 0, 1}, {1, 1, 1}} }

func (n *node) local() (transform, error) {
	if m := n.Matrix; m != nil {
		if len(m) != 16 || m[3] != 0 || m[7] != 0 || m[11] != 0 || !(m[15] > 0.9999 && m[15] < 1.0001) {
			return identity, errors.New("its matrix is not affine, in 16 numbers by columns")
		}
		return transform{vector(m), vector(m[4:]), vector(m[8:]), vector(m[12:])}, nil
	}
	parts := atRest()
	for i, given := range [][]float64{n.Translation, n.Rotation, n.Scale} {
		if given != nil && len(given) != len(parts[i]) {
			return identity, errors.New("its translation, rotation or scale has the wrong length")
		}
		copy(parts[i], given)
	}
	return compose(parts[0], parts[1], parts[2]), nil
}

// placement is a node's mesh, in the world.
type placement struct {
	mesh    *mesh
	world   transform
	weights []float64
	// copies counts the instances, and instances holds their translations, rotations and scales, or nil.
	copies    int
	instances [3]*array
}

func (p *placement) instance(index int) transform {
	parts := atRest()
	for i, a := range p.instances {
		for k := 0; a != nil && k < a.width; k++ {
			parts[i][k] = a.at(index, k)
		}
	}
	return p.world.after(compose(parts[0], parts[1], parts[2]))
}

// roots returns the nodes of the default scene or, without one, all that have no parent.
func (s *store) roots() ([]int, error) {
	if s.Scene != nil {
		scene, err := item(s.Scenes, *s.Scene, "scene")
		if err != nil {
			return nil, err
		}
		return scene.Nodes, nil
	}
	if s.Nodes == nil {
		for i := range s.Meshes {
			s.Nodes = append(s.Nodes, node{Mesh: &i})
		}
	}
	children := map[int]bool{}
	for _, n := range s.Nodes {
		for _, child := range n.Children {
			children[child] = true
		}
	}
	var roots []int
	for i := range s.Nodes {
		if !children[i] {
			roots = append(roots, i)
		}
	}
	return roots, nil
}

// place walks the scene, and counts the nodes with a mesh that are not in it.
func (s *store) place() (placements []placement, omitted int, err error) {
	roots, err := s.roots()
	if err != nil {
		return nil, 0, err
	}
	type branch struct {
		nodes  []int
		parent transform
	}
	seen := make([]bool, len(s.Nodes))
	for queue := []branch{{roots, identity}}; len(queue) > 0; queue = queue[1:] {
		for _, index := range queue[0].nodes {
			n, err := item(s.Nodes, index, "node")
			if err != nil {
				return nil, 0, err
			}
			if seen[index] {
				return nil, 0, fmt.Errorf("node %d has two parents, or is its own ancestor", index)
			}
			seen[index] = true
			p, err := s.placeNode(n, queue[0].parent)
			if err != nil {
				return nil, 0, fmt.Errorf("node %d: %w", index, err)
			}
			if queue = append(queue, branch{n.Children, p.world}); p.mesh != nil {
				placements = append(placements, p)
			}
		}
	}
	for i, n := range s.Nodes {
		if n.Mesh != nil && !seen[i] {
			omitted++
		}
	}
	return placements, omitted, nil
}

func (s *store) placeNode(n *node, parent transform) (p placement, err error) {
	local, err := n.local()
	if p = (placement{world: parent.after(local), copies: 1, weights: n.Weights}); err != nil || n.Mesh == nil {
		return p, err
	}
	if n.Skin != nil {
		return p, errors.New("its mesh is posed by a skin, which cannot be read; " +
			"apply the pose, and export the model without skins")
	}
	if p.mesh, err = item(s.Meshes, *n.Mesh, "mesh"); err != nil {
		return p, err
	}
	if p.weights == nil {
		p.weights = p.mesh.Weights
	}
	if n.Extensions.Instancing == nil {
		return p, nil
	}
	for i, name := range []string{"TRANSLATION", "ROTATION", "SCALE"} {
		if index, ok := n.Extensions.Instancing.Attributes[name]; ok {
			if p.instances[i], err = s.array(index, len(atRest()[i])); err != nil {
				return p, err
			}
			p.copies = p.instances[i].count
		}
	}
	if slices.ContainsFunc(p.instances[:], func(a *array) bool { return a != nil && a.count != p.copies }) {
		return p, errors.New("the attributes of its instances differ in length")
	}
	return p, nil
}

// Package collision decides whether a vehicle's motion stays clear of a scene.
//
// A [Keepout] is what must stay clear about the planned pose, and a [World] is
// an indexed set of solids. The checks are continuous and conservative: a pose
// or motion is called free only if the keepout provably stays off every solid
// at every instant, with a micrometre to spare for rounding. In doubt, as with
// NaN or a coordinate beyond 1e8 m, it is called blocked. Every check ends, and
// none allocates.
//
// What is called blocked comes within 1% of the body's half diagonal, plus
// 4 mm at most, of a solid; the body counts as the convex hull of its attitudes.
//
// # The keepout
//
// A bound is projected to one ellipsoid of positions and one of attitudes; a quartic V is first enclosed in its
// proven ellipsoid. The body's corners are sampled over the attitudes, and their convex hull is grown by a bound
// on what sampling can miss. Where every yaw counts, a body that tilts far sweeps a ball that is cut off above
// and below, which needs no samples.
//
// # Motions
//
// A tree of boxes, 64 to a node, gives the solids near a segment. A prism's walls are indexed one by one. A box, a
// strip and, on a turn, an annulus each hold the sweep, and most solids miss one of them. For the rest, a
// Gilbert–Johnson–Keerthi search proposes a plane between the solid and a convex set that holds the sweep, and the
// gap is then proven from their supports. While that set is too loose to tell, the segment is halved.
//
// # Large shapes
//
// Each is one entry of that tree, so a world takes no longer to build for its size. It offers convex pieces to the
// same checks, and skips a node of its own index that the segment's chord, widened by the keepout, misses.
//
//   - [Voxels] has a sparse tree of 4 × 4 × 4 nodes, and offers boxes of neighbouring cells. A wholly solid
//     child is one bit, so memory follows the surface and not the volume.
//   - [Mesh] has a bounding volume hierarchy along a Morton curve, and offers triangles. A sweep that touches none
//     is wholly inside or outside, so one ray with exact signs decides; interior.go says what is inside.
//   - [HeightField] has a quadtree of the highest posts, and one of the lowest for a band's top. It offers
//     triangles, swept down or up.
//
// A new shape of this kind implements the interface composite: it walks its index, and a query does the geometry.
package collision

// Package scenarios describes planning problems: the [Scene] type, its file,
// and the built-in scenes.
//
// A scene is never read as emptier than it is. A key that is unknown or given
// twice, a number that is not finite, an inverted box and a hole beyond its
// outline are all errors, which name the file, the place and the cause.
// The file is JSON or YAML; docs/scenes.md is its reference.
//
// # Large shapes
//
// In Go these are *collision.Voxels, *collision.Mesh and *collision.HeightField, from collision.NewVoxelBuilder,
// NewMesh and NewHeightField. They never change, so scenes and goroutines may share them.
//
// In a file, each of their arrays may be a text in base64, and is written so. Numbers are little-endian.
//
//	vertices       a uint32 count, then three float64 each
//	triangles      a uint32 count, then three int32 each
//	heights, base  columns and rows as uint32, then a float32 each, with NaN for no data
//	cells          a tree: one byte for the root's level, the root's lowest cell as three int32, then the nodes
//
// A node at level L has 4 × 4 × 4 children, each 4^L cells wide; child (x, y, z) is number x + 4y + 16z. The root's
// cell plus 524,288 is a multiple of its children's width. The nodes follow level by level from the root, in the
// order of their parents and numbers. Each is the set of its wholly solid children and then, above level 0, the set
// of its partly solid ones, which are the next level's nodes. A set is one byte under 64, its only member; or
// 64 + n and then n ≤ 7 members; or 72 and then a 64-bit mask.
//
// Nothing is compressed, so a file cannot unpack to more than about twenty times its size. An array that is cut
// short, or promises more than it holds, is refused before memory is taken for it.
package scenarios

// Package maps reads other programs' maps into a scene, as "tubeplan import" does: buildings,
// tables of trees, point clouds, meshes, occupancy grids, terrain and missions. A file's
// format is told from its content.
//
// A map is never read as emptier than it is. What is unknown gets a cautious default, what
// has two readings gets the larger or an error, and whatever is skipped, repaired or
// assumed is counted in a [Summary]. Show its warnings to whoever will fly the plan.
//
// docs/maps.md is the reference.
package maps

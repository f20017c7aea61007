// Package maps merges other programs' maps into one scene, and writes a plan
// back out as GeoJSON.
//
// A map is never read as emptier than it is. What is unknown gets a cautious
// default, what has two readings gets the larger or an error, and whatever is
// skipped, repaired or assumed is counted in a summary. A scene that Import
// returns is known to read back. docs/maps.md is the reference.
package maps

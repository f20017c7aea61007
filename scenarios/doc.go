// Package scenarios describes planning problems: the [Scene] type, its file,
// and the built-in scenes.
//
// A scene is never read as emptier than it is. A key that is unknown or given
// twice, a number that is not finite, an inverted box and a hole beyond its
// outline are all errors, which name the file, the place and the cause.
// The file is JSON or YAML; docs/scenes.md is its reference.
package scenarios

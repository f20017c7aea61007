// Package occupancy maps the space that a range sensor has shown to be free.
//
// A beam shows only a line to be free, and what lies between beams follows from one
// assumption, that solids are thick: for every s up to half of a stated thickness,
// each point of a solid is within √3 s of the centre of a solid ball of radius s. That
// holds for any union of boxes, cylinders and balls that are at least so thick every way.
//
// Let every direction in a pixel be within an angle δ of a beam. A ball of radius s
// whose centre c is in that pixel is pierced by the beam if |c| sin δ ≤ s, and the beam
// then ends before |c|. So a solid point x has a witness: a centre c, at most √3 s from x,
// with s the lesser of |x| sin δ/(1 − √3 sin δ) and half the thickness, whose pixel either
// has no beam, or is too coarse at that distance, or returns before |c|. An [Image] keeps
// for each pixel the depth up to which there is no such centre, and a cell is free
// if a ball about it that holds every possible witness lies within those depths.
//
// A [Grid] keeps the cells that some image has shown free, and those that beams have hit.
// It forgets the oldest once it is full. To forget is safe, since unknown space is not free.
package occupancy

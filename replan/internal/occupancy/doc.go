// Package occupancy maps the space that a range sensor has shown to be free.
//
// # Beams
//
// Everything is measured from the pose that a scan reports. A beam is reported to run along a direction u.
// Its true origin is up to P from the reported one, and its true direction up to an angle A from u. Each beam
// errs for itself, so neighbours may part, and nothing cancels between them. All that is used of this is:
//
//	for every t below the beam's clear length, some point within P + A t of t u is in no solid.
//
// The clear length is the least that the true range can be. For a point it is the distance, or the sensor's
// range if that is less, less the range error E. A depth is measured along the camera's axis, so at an angle θ
// from that axis E counts 1/cos θ times, and the length also changes with θ, which is only known to within A.
//
// # Solids
//
// A beam shows only a line to be free. What lies between beams follows from one assumption, that solids
// are thick: for every s up to half of a stated thickness T, each point of a solid is within √3 s of the centre
// of a solid ball of radius s. That holds for any union of boxes, cylinders and balls that are T thick every way.
//
// # Pixels
//
// The view is cut into pixels. Let every direction in a pixel be within an angle δ of one beam's u, and call
// g = δ + A the pixel's gap. Take a centre c in that pixel. The point t u that is nearest to c has t ≤ |c|, and
// is at most δ|c| from c. If the beam is clear beyond |c|, then some point within P + g|c| of c is in no solid. So
//
//	no solid ball about c has a radius of P + g|c| or more.
//
// The pixel's depth is the lesser of the clear length and (T/2 − P)/g. Little is lost by the latter: just beyond
// it, a ball as thick as T fits among four evenly spaced beams that lean away from it. If P ≥ T/2, nothing is free.
//
// # Cells
//
// Let w be the widest gap of any pixel that has a depth, and let x be a point of a solid. Take s to be the lesser
// of T/2 and (P + w|x|)/(1 − √3 w). A solid ball of radius s has its centre c within √3 s of x: the witness of x.
// If c were within its pixel's depth, P + g|c| would be at most T/2 by that depth, and at most the other bound on s
// because |c| ≤ |x| + √3 s. No solid ball is that large. So every witness is out of view or beyond its pixel's
// depth, and a cell is free if a ball that holds it, grown by √3 s, is in view and within the depth of every pixel
// that it covers. The errors are not added to that ball again, since the depths are those of the reported pose.
//
// The argument compares only directions, so the seam of a full turn and the poles are like any other place:
// a ball covers the columns on both sides of the seam, and every column if it reaches a pole. It does not ask that
// beams be evenly spread, since δ is worked out from the beams that each pixel got. Angles are rounded up, and
// lengths down, by more than a float32 and the quick arctangent are off.
//
// # Returns
//
// No cell is free because of where a return lies. Returns steer the search, and raise the alarm if one lies, with all
// of its own beam's error, in space that was free.
//
// An [Image] keeps one scan's depths. A [Grid] keeps the cells that some image has shown free, and those that
// beams have hit. It forgets the oldest once it is full. To forget is safe, since unknown space is not free.
package occupancy

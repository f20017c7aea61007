// Package cells finds corridors through free space, by an approximate cell decomposition.
//
// Each solid is grown by the keepout's bounding box, and a k-d tree cuts what is
// left of the region into free boxes, the cells. It cuts along the faces of boxes
// and voxels, so a door is one cell however tight, and a hall one however large.
// About any other shape it halves, down to a quarter of the keepout's width or a
// 256th of the shape. Where two cells touch is a portal.
//
// A greedy search from both ends finds the first corridor. It always grows the smaller
// frontier, so a query and its reverse cost about the same. A* over the portals
// finds the shortest, at any angle.
//
// The tree is built only where a search goes, and is kept for the next. What is
// built depends on the world alone, so no search changes the answer of another.
//
// A corridor only tells a planner where to sample. No proof of safety rests on it.
package cells

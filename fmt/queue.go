package fmtstar

type entry struct {
	key    float64
	vertex int32
	ticket uint32
}

// queue is a binary heap with the least key first. container/heap would
// allocate for each entry.
type queue []entry

func (q *queue) push(e entry) {
	*q = append(*q, e)
	q.raise(len(*q)-1, e)
}

// raise puts e at or above the hole at i.
func (q queue) raise(i int, e entry) {
	for i > 0 {
		above := (i - 1) / 2
		if q[above].key <= e.key {
			break
		}
		q[i], i = q[above], above
	}
	q[i] = e
}

// pop sinks the hole to a leaf and raises the last entry from there, which
// takes half the comparisons of sinking that entry.
func (q *queue) pop() entry {
	h := *q
	n := len(h) - 1
	top, i := h[0], 0
	for child := 1; child < n; child = 2*i + 1 {
		right := 0
		if h[child+1].key < h[child].key {
			right = 1
		}
		h[i], i = h[child+right], child+right
	}
	if i < n {
		h.raise(i, h[n])
	}
	*q = h[:n]
	return top
}

package inner

// queue is a heap of sites with the largest excess on top. It is written out
// because the calls that container/heap makes through an interface are slow in a browser.
type queue []*Site

func (q queue) order() {
	for i := len(q)/2 - 1; i >= 0; i-- {
		q.sink(i)
	}
}

// sink moves a site down to its place.
func (q queue) sink(i int) {
	site := q[i]
	for child := 2*i + 1; child < len(q); child = 2*i + 1 {
		if child+1 < len(q) && q[child+1].excess > q[child].excess {
			child++
		}
		if q[child].excess <= site.excess {
			break
		}
		q[i], i = q[child], child
	}
	q[i] = site
}

// rest returns the queue without its top.
func (q queue) rest() queue {
	last := len(q) - 1
	if q[0] = q[last]; last > 0 {
		q[:last].sink(0)
	}
	return q[:last]
}

// with returns the queue with one more site.
func (q queue) with(site *Site) queue {
	q = append(q, site)
	for i := len(q) - 1; i > 0 && q[(i-1)/2].excess < site.excess; i = (i - 1) / 2 {
		q[i], q[(i-1)/2] = q[(i-1)/2], site
	}
	return q
}

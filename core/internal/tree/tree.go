// Package tree keeps a partition of the unit cube into dyadic cells, Ω_k, and
// its set of vertices, V_k. It knows nothing of what is solved on them.
package tree

// Node is a cell, present or past. Nodes are numbered in order of creation.
type Node struct {
	Box
	Parent int32
	Child  int32 // the first of its consecutive children; 0 for a leaf
}

// Vertex is a corner of a cell: an index into the Ticks of each axis.
type Vertex [3]int32

// Tree is a partition: its leaves are the cells.
type Tree struct {
	*Space
	Nodes    []Node
	Vertices []Vertex
	Cells    int   // the number of leaves
	Depth    int32 // the level of the smallest cell

	corners []int32 // 2^Dim vertices per node
	numbers map[Vertex]int32
}

// New returns the partition whose only cell is the domain.
func New(space *Space) *Tree {
	t := &Tree{Space: space, Nodes: []Node{{}}, Cells: 1, numbers: map[Vertex]int32{}}
	for c := range 1 << t.Dim {
		t.corners = append(t.corners, t.number(t.corner(Box{}, c)))
	}
	return t
}

// Split replaces a cell with its children.
func (t *Tree) Split(cell int32) {
	var buffer [8]Box
	children := t.AppendChildren(buffer[:0], t.Nodes[cell].Box)
	t.Nodes[cell].Child = int32(len(t.Nodes))
	t.Cells += len(children) - 1
	t.Depth = max(t.Depth, children[0].Level)

	// The children's corners form a lattice with three points a side. Each is
	// looked up once, since a neighbour may have made it already.
	var lattice [27]int32 // vertex number + 1
	parent := t.corner(t.Nodes[cell].Box, 0)
	opposite := t.corner(t.Nodes[cell].Box, 1<<t.Dim-1)
	place := func(v Vertex) *int32 {
		at := 0
		for d := range t.Dim {
			at *= 3
			if v[d] == opposite[d] {
				at += 2
			} else if v[d] != parent[d] {
				at++
			}
		}
		return &lattice[at]
	}
	for _, v := range t.Corners(cell) {
		*place(t.Vertices[v]) = v + 1
	}
	for _, box := range children {
		t.Nodes = append(t.Nodes, Node{Box: box, Parent: cell})
		for c := range 1 << t.Dim {
			v := t.corner(box, c)
			known := place(v)
			if *known == 0 {
				*known = t.number(v) + 1
			}
			t.corners = append(t.corners, *known-1)
		}
	}
}

// corner returns the corner of a box that is high along the axes whose bit is set in c.
func (t *Tree) corner(b Box, c int) (v Vertex) {
	for d := range t.Dim {
		v[d] = t.Interval(b, d).Ends[c>>d&1]
	}
	return v
}

func (t *Tree) number(v Vertex) int32 {
	n, ok := t.numbers[v]
	if !ok {
		n = int32(len(t.Vertices))
		t.numbers[v] = n
		t.Vertices = append(t.Vertices, v)
	}
	return n
}

// Corners returns a node's vertices, as indices into Vertices.
func (t *Tree) Corners(node int32) []int32 {
	return t.corners[int(node)<<t.Dim : int(node+1)<<t.Dim]
}

// Children returns the range of a node's children, which is empty for a cell.
func (t *Tree) Children(node int32) (first, end int32) {
	n := &t.Nodes[node]
	if n.Child == 0 {
		return 0, 0
	}
	return n.Child, n.Child + int32(t.Fanout(n.Level))
}

// Position returns where a vertex lies.
func (t *Tree) Position(vertex int32) (x [3]float64) {
	for d := range t.Dim {
		x[d] = t.Axes[d].Ticks[t.Vertices[vertex][d]]
	}
	return x
}

// AppendCellsAt appends the cells that hold x: one, or several if x is on a face.
func (t *Tree) AppendCellsAt(dst []int32, x [3]float64) []int32 {
	return t.appendCellsAt(dst, 0, x)
}

func (t *Tree) appendCellsAt(dst []int32, node int32, x [3]float64) []int32 {
	if !t.Contains(t.Nodes[node].Box, x) {
		return dst
	}
	first, end := t.Children(node)
	if first == end {
		return append(dst, node)
	}
	for child := first; child < end; child++ {
		dst = t.appendCellsAt(dst, child, x)
	}
	return dst
}

// Leaves returns all the cells.
func (t *Tree) Leaves() []int32 {
	cells := make([]int32, 0, t.Cells)
	for i := range t.Nodes {
		if t.Nodes[i].Child == 0 {
			cells = append(cells, int32(i))
		}
	}
	return cells
}

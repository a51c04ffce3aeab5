// Package tree keeps a partition of the unit cube into dyadic cells, Ω_k, and
// its set of vertices, V_k. It knows nothing of what is solved on them.
package tree

// Node is a cell, present or past. Nodes are numbered in order of creation.
type Node struct {
	Box
	Parent int32
	Child  int32 // the first of its consecutive children; 0 for a leaf
	end    int32 // the node after its last child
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

	// middles lists, by vertex, the vertices made in the middle of an edge or a face
	// whose lowest corner it is. The cell on the other side will look for them there.
	middles []middles
}

// middles is a vertex's place in those lists: the head of its own, and its
// successor in the one that holds it. Vertex 0 is in none, and ends them.
type middles struct{ head, next int32 }

// New returns the partition whose only cell is the domain.
func New(space *Space) *Tree {
	room := 24 << (3 * min(space.Dim, 2)) // for a small run, which then never copies
	t := &Tree{
		Space: space, Cells: 1, Nodes: make([]Node, 1, room), Vertices: make([]Vertex, 0, room),
		corners: make([]int32, 0, room<<space.Dim), middles: make([]middles, 1<<space.Dim, room),
	}
	for c := range int32(1) << t.Dim {
		t.Vertices, t.corners = append(t.Vertices, Vertex{c & 1, c >> 1 & 1, c >> 2}), append(t.corners, c)
	}
	return t
}

// Split replaces a cell with its children.
func (t *Tree) Split(cell int32) {
	var buffer [8]Box
	parent, corners := t.Nodes[cell].Box, t.Corners(cell)
	children := t.AppendChildren(buffer[:0], parent)
	t.Nodes[cell].Child, t.Nodes[cell].end = int32(len(t.Nodes)), int32(len(t.Nodes)+len(children))
	t.Cells += len(children) - 1
	t.Depth = max(t.Depth, parent.Level+1)

	// Corner c of a child lies midway between corner c of the parent and the
	// corner that the two share. Bit d of a corner says if it is high on axis d.
	var made [8][8]int32 // by those two corners: the vertex + 1
	for i := range children {
		box := &children[i]
		t.Nodes = append(t.Nodes, Node{Box: *box, Parent: cell})
		halved, upper := 0, 0
		for d := range t.Dim {
			if box.Intervals[d] != parent.Intervals[d] {
				halved |= 1 << d
				upper |= int(box.Intervals[d]-children[0].Intervals[d]) << d
			}
		}
		for c := range corners {
			shared := upper | c&^halved
			low, high := c&shared, c|shared
			vertex := &made[low][high]
			switch {
			case low == high:
				*vertex = corners[c] + 1
			case *vertex == 0:
				*vertex = t.middle(corners[low], box, c) + 1
			}
			t.corners = append(t.corners, *vertex-1)
		}
	}
}

// middle returns corner c of a box, which is in the middle of something whose lowest corner is low.
func (t *Tree) middle(low int32, box *Box, c int) int32 {
	var v Vertex
	for d := range t.Dim {
		v[d] = t.Axes[d].Intervals[box.Intervals[d]].Ends[c>>d&1]
	}
	for known := t.middles[low].head; known != 0; known = t.middles[known].next {
		if k := &t.Vertices[known]; k[0] == v[0] && k[1] == v[1] && k[2] == v[2] {
			return known
		}
	}
	vertex := int32(len(t.Vertices))
	t.Vertices, t.middles = append(t.Vertices, v), append(t.middles, middles{next: t.middles[low].head})
	t.middles[low].head = vertex
	return vertex
}

// Corners returns a node's vertices, as indices into Vertices.
func (t *Tree) Corners(node int32) []int32 {
	return t.corners[int(node)<<t.Dim : int(node+1)<<t.Dim]
}

// Children returns the range of a node's children, which is empty for a cell.
func (t *Tree) Children(node int32) (first, end int32) {
	n := &t.Nodes[node]
	return n.Child, n.end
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

package operator

// Columns makes the columns of a grid's vertices, which share most of their spans.
type Columns struct {
	Values int // kernel values worked out since Forget

	op     *Operator
	byTick [3][]*Span         // for a product kernel: by axis and tick
	byPair map[[3]int32]*Span // for a product of lines: by axis, tick, and tick of the last axis
}

// NewColumns returns an empty store.
func (op *Operator) NewColumns() *Columns { return &Columns{op: op} }

// At returns the column of x, whose coordinates have the given numbers along their axes.
func (c *Columns) At(x Point, ticks [3]int32) Column {
	op, column := c.op, Column{Unit, Unit, Unit}
	switch {
	case op.General == nil:
		for d, tick := range ticks[:op.Dim] {
			if n := len(c.byTick[d]); int(tick) >= n {
				c.byTick[d] = append(c.byTick[d], make([]*Span, int(tick)+128+n/2-n)...)
			}
			if c.byTick[d][tick] == nil {
				c.byTick[d][tick] = c.count(op.Span(d, x[d]))
			}
			column[d] = c.byTick[d][tick]
		}
	case len(op.lines) > 1:
		if c.byPair == nil {
			c.byPair = map[[3]int32]*Span{}
		}
		for d := range op.lines {
			key := [3]int32{int32(d), ticks[d], ticks[op.Dim-1]}
			if column[d] = c.byPair[key]; column[d] == nil {
				column[d] = c.count(op.factor(d, &x))
				c.byPair[key] = column[d]
			}
		}
	default:
		column = op.Column(x)
		c.Values += column.Window().Len()
	}
	return column
}

func (c *Columns) count(s *Span) *Span {
	c.Values += len(s.Values)
	return s
}

// Forget empties the store. The columns that it gave stay valid.
func (c *Columns) Forget() { *c = Columns{op: c.op} }

package general

import (
	"math"

	"example.org/spikegrid/core/internal/general/line"
	"example.org/spikegrid/core/internal/vec"
)

// entrySize is how many numbers a [line.Entry] holds.
const entrySize = len(line.Entry{}.Terms) + len(line.Entry{}.Sizes)

// table holds one line's models over one side of a box. It serves every box with that side.
type table struct {
	first           int
	entries         []line.Entry
	sum, norm, tail float64

	// For the first line: its entries summed against the rows of q from firstRow on,
	// and its sizes against those of |q|.
	rows              []line.Entry
	firstRow, version int
}

// spotExpander multiplies the two lines' models, summing out x and then y.
type spotExpander struct {
	*spot
	q            []float64
	version      int
	tables       [2]map[line.Box]*table
	kept, budget int
}

func (s *spot) NewExpander(budget int) Expander { return &spotExpander{spot: s, budget: budget} }

func (e *spotExpander) Set(q []float64) { e.q, e.version = q, e.version+1 }

func (e *spotExpander) table(d int, b line.Box) *table {
	if t := e.tables[d][b]; t != nil {
		return t
	}
	first, end, tail := e.lines[d].Support(b)
	t := &table{first: first, entries: make([]line.Entry, end-first), tail: tail}
	t.sum, t.norm = e.lines[d].Entries(t.entries, first, b)
	e.tables[d][b], e.kept = t, e.kept+(1+end-first)*entrySize
	return t
}

func (e *spotExpander) Expand(out *Expansion, lo, hi Point) {
	if e.tables[0] == nil || e.kept > e.budget {
		e.tables, e.kept = [2]map[line.Box]*table{{}, {}}, 0
	}
	x, y := e.table(0, line.Side(&lo, &hi, 0, 2)), e.table(1, line.Side(&lo, &hi, 1, 2))
	*out = Expansion{Norm: x.norm * y.norm, Tail: x.tail*(y.sum+y.tail) + x.sum*y.tail, Work: entrySize * len(x.entries) * len(y.entries)}
	var size float64
	rows := e.rows(x, y.first, len(y.entries))
	for j := range rows {
		a, b := &rows[j].Sizes, &y.entries[j].Sizes
		// Terms whose degrees add up to more than the order are missed, as is all that takes in a remainder.
		b4 := b[5] + b[4]
		b3 := b4 + b[3]
		b2 := b3 + b[2]
		b1 := b2 + b[1]
		out.Remainder += a[0]*b[5] + a[1]*b4 + a[2]*b3 + a[3]*b2 + a[4]*b1 + a[5]*(b1+b[0])
		size += (a[0] + a[1] + a[2] + a[3] + a[4] + a[5]) * (b1 + b[0])
	}
	multiply(out, rows, y.entries)
	out.Rounding = float64(256+len(x.entries)+len(y.entries)) * vec.Epsilon * size
}

// rows returns n of a table's row sums, from row first on.
func (e *spotExpander) rows(x *table, first, n int) []line.Entry {
	if x.version != e.version || first < x.firstRow || first > x.firstRow+len(x.rows) {
		x.version, x.firstRow, x.rows = e.version, first, x.rows[:0]
	}
	room, stride := cap(x.rows), len(e.lines[0].Positions)
	if need := first + n - x.firstRow; need > room {
		x.rows = append(make([]line.Entry, 0, need+need/4), x.rows...)
		e.kept += (cap(x.rows) - room) * entrySize
	}
	for j := len(x.rows); x.firstRow+j < first+n; j++ {
		x.rows = x.rows[:j+1]
		sumRow(&x.rows[j], e.q[(x.firstRow+j)*stride+x.first:], x.entries)
	}
	return x.rows[first-x.firstRow:][:n]
}

// sumRow is a tuned loop: it sums the entries' terms against q, and their sizes
// against |q|, in passes whose accumulators fit the registers.
func sumRow(dst *line.Entry, q []float64, entries []line.Entry) {
	q = q[:len(entries)]
	var s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10 float64
	for i, v := range q {
		t := &entries[i].Terms
		s0, s1, s2, s3, s4, s5 = s0+v*t[0], s1+v*t[1], s2+v*t[2], s3+v*t[3], s4+v*t[4], s5+v*t[5]
		s6, s7, s8, s9, s10 = s6+v*t[6], s7+v*t[7], s8+v*t[8], s9+v*t[9], s10+v*t[10]
	}
	d := &dst.Terms
	d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7], d[8], d[9], d[10] = s0, s1, s2, s3, s4, s5, s6, s7, s8, s9, s10
	var r0, r1, r2, r3, z0, z1, z2, z3, z4, z5 float64
	for i, v := range q {
		t, z, w := &entries[i].Terms, &entries[i].Sizes, math.Abs(v)
		r0, r1, r2, r3 = r0+v*t[11], r1+v*t[12], r2+v*t[13], r3+v*t[14]
		z0, z1, z2, z3, z4, z5 = z0+w*z[0], z1+w*z[1], z2+w*z[2], z3+w*z[3], z4+w*z[4], z5+w*z[5]
	}
	d[11], d[12], d[13], d[14], dst.Sizes = r0, r1, r2, r3, [...]float64{z0, z1, z2, z3, z4, z5}
}

// powers gives the power of the position and that of u for each term of a [line.Entry].
var powers = [...][2]int{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}, {4, 0}, {3, 1}, {2, 2}, {1, 3}, {0, 4}}

// multiply adds up the products of polynomials in (x, u) and in (y, u), as far as the order.
func multiply(out *Expansion, xs, ys []line.Entry) {
	var products [len(powers)]float64
	for n, end := range [...]int{15, 10, 10, 6, 6, 6} { // the terms in y of degree 0 to 2, with all that they meet
		sumProducts(&products, xs, 0, end, ys, n)
		for m, p := range powers[:end] {
			out.Terms[p[1]+powers[n][1]][powers[n][0]][p[0]] += products[m]
		}
	}
	for m, end := range [...]int{15, 10, 10} { // and the higher ones, which meet few
		sumProducts(&products, ys, 6, end, xs, m)
		for n := 6; n < end; n++ {
			out.Terms[powers[m][1]+powers[n][1]][powers[n][0]][powers[m][0]] += products[n]
		}
	}
}

// sumProducts is a tuned loop: dst[m] = Σ_i as[i].Terms[m]·bs[i].Terms[n] for m from first
// to end, six at a time. The last six may overlap those before.
func sumProducts(dst *[len(powers)]float64, as []line.Entry, first, end int, bs []line.Entry, n int) {
	bs = bs[:len(as)]
	for ; first < end; first += 6 {
		at := min(first, len(powers)-6)
		var s0, s1, s2, s3, s4, s5 float64
		for i := range as {
			a, b := (*[6]float64)(as[i].Terms[at:]), bs[i].Terms[n]
			s0, s1, s2, s3, s4, s5 = s0+a[0]*b, s1+a[1]*b, s2+a[2]*b, s3+a[3]*b, s4+a[4]*b, s5+a[5]*b
		}
		*(*[6]float64)(dst[at:]) = [6]float64{s0, s1, s2, s3, s4, s5}
	}
}

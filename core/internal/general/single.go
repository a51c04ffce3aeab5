package general

import (
	"math"

	"example.org/spikegrid/core/internal/farfield"
	"example.org/spikegrid/core/internal/general/line"
)

// single is a kernel that is one line, on the domain (x, u), or x alone if its width is fixed.
type single struct {
	lines [1]line.Line
	dim   int
}

func newSingle(l line.Line, dim int) *single {
	l.Group()
	return &single{[1]line.Line{l}, dim}
}

func (s *single) Dim() int             { return s.dim }
func (s *single) Shape() [3]int        { return [3]int{len(s.lines[0].Positions), 1, 1} }
func (s *single) Factors() []line.Line { return s.lines[:] }

func (s *single) Scale(x Point) [3]float64 {
	sigma, _ := s.lines[0].Width(x[1])
	return [3]float64{sigma, 1 / math.Abs(s.lines[0].Rate), 1}
}

func (s *single) Support(lo, hi Point) (Window, float64) {
	first, end, tail := s.lines[0].Support(line.Side(&lo, &hi, 0, 1))
	return Window{[3]int{first}, [3]int{end, 1, 1}}, tail
}

func (s *single) Jets(dst *[Parts][]float64, w Window, x Point) {
	jets := line.Jets{Value: dst[Part()], X: dst[Part(0)], U: dst[Part(1)], XX: dst[Part(0, 0)], XU: dst[Part(0, 1)], UU: dst[Part(1, 1)]}
	s.lines[0].AddJets(&jets, w.First[0], x[0], x[1])
}

func (s *single) Limits(w Window, lo, hi Point, stretch [3]float64, visit func(int, Limit)) {
	limiter := s.lines[0].Limiter(line.Side(&lo, &hi, 0, 1))
	for m := w.First[0]; m < w.End[0]; m++ {
		l := limiter.Of(m).Stretched(stretch[0], stretch[1])
		visit(m, Limit{l.Value, math.Sqrt(l.X*l.X + l.U*l.U), l.Curvature()})
	}
}

func (s *single) NewExpander(int) Expander {
	e := &lineExpander{line: &s.lines[0]}
	if e.line.Groups != nil {
		e.far = e.line.Groups.NewField()
	}
	return e
}

type lineExpander struct {
	line  *line.Line
	q     []float64
	far   *farfield.Field
	model line.Model
}

func (e *lineExpander) Set(q []float64) {
	if e.q = q; e.far != nil {
		e.far.Set(q)
	}
}

func (e *lineExpander) Expand(out *Expansion, lo, hi Point) {
	m := &e.model
	e.line.Expand(m, e.q, e.far, line.Side(&lo, &hi, 0, 1))
	out.Terms[0], out.Remainder, out.Blur, out.Rounding = m.Terms, m.Remainder, m.Blur, m.Rounding
	out.Norm, out.Tail, out.Work = m.Norm, m.Tail, 40*m.Samples
}

package general

import (
	"math"

	"example.org/spikegrid/core/internal/general/line"
)

// spot is a kernel that is a product of two lines, on the domain (x, y, u).
type spot struct{ lines [2]line.Line }

func (s *spot) Dim() int             { return 3 }
func (s *spot) Factors() []line.Line { return s.lines[:] }

func (s *spot) Shape() [3]int {
	return [3]int{len(s.lines[0].Positions), len(s.lines[1].Positions), 1}
}

// Scale is that of the round spot, halfway. Cells that followed each width would
// be cut in two ways at one depth.
func (s *spot) Scale(Point) [3]float64 {
	sigma, _ := s.lines[0].Width(0.5)
	return [3]float64{sigma, sigma, 1 / math.Abs(math.Sqrt2*s.lines[0].Rate)}
}

func (s *spot) Support(lo, hi Point) (w Window, tail float64) {
	w.First, w.End, tail = line.ProductSupport(&s.lines, &lo, &hi)
	return w, tail
}

func (s *spot) Jets(dst *[Parts][]float64, w Window, x Point) {
	var jets [2]line.Jets
	for d := range jets {
		jets[d] = line.NewJets(w.End[d] - w.First[d])
		s.lines[d].AddJets(&jets[d], w.First[d], x[d], x[2])
	}
	a, n := &jets[0], len(jets[0].Value)
	for j, b := range jets[1].Value {
		y, u, yy, yu, uu := jets[1].X[j], jets[1].U[j], jets[1].XX[j], jets[1].XU[j], jets[1].UU[j]
		for i, v := range a.Value {
			m := j*n + i // the parts are in the order of [Part]
			dst[0][m], dst[1][m], dst[2][m] = v*b, a.X[i]*b, a.XX[i]*b
			dst[3][m], dst[4][m], dst[5][m] = v*y, a.X[i]*y, v*yy
			dst[6][m], dst[7][m], dst[8][m] = a.U[i]*b+v*u, a.XU[i]*b+a.X[i]*u, a.U[i]*y+v*yu
			dst[9][m] = a.UU[i]*b + 2*a.U[i]*u + v*uu
		}
	}
}

func (s *spot) Limits(w Window, lo, hi Point, stretch [3]float64, visit func(int, Limit)) {
	across, down := s.lines[0].Limiter(line.Side(&lo, &hi, 0, 2)), s.lines[1].Limiter(line.Side(&lo, &hi, 1, 2))
	row := make([]line.Limits, w.End[0]-w.First[0])
	for i := range row {
		row[i] = across.Of(w.First[0]+i).Stretched(stretch[0], stretch[2])
	}
	for j := w.First[1]; j < w.End[1]; j++ {
		b := down.Of(j).Stretched(stretch[1], stretch[2])
		for i := range row {
			a := &row[i]
			x, y, u := a.X*b.Value, a.Value*b.X, a.U*b.Value+a.Value*b.U
			visit(j*len(s.lines[0].Positions)+w.First[0]+i, Limit{a.Value * b.Value, math.Sqrt(x*x + y*y + u*u), line.ProductCurvature(a, &b)})
		}
	}
}

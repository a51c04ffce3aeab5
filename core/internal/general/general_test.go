package general_test

import (
	"math"
	"testing"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/kernel"
)

// box returns a box whose edges are about a random share of the kernel's scales.
func box(r testkit.Random, f general.Family) (lo, hi general.Point) {
	lo, share := r.Point(f.Dim()), r.Between(1e-3, 4)
	for d := range f.Dim() {
		hi[d] = min(lo[d]+share*r.Between(0.1, 1)*f.Scale(lo)[d], 1)
	}
	return lo, hi
}

// One sample alone leaves no cancellation to hide a remainder that is too small.
func TestATaylorModelEnclosesEachFunctionAndIsNotMuchWiderThanItMust(t *testing.T) {
	for kind := range testkit.GeneralKinds {
		tightest := 0.0
		for seed := range 150 {
			r := testkit.Seed(seed)
			k := r.General(kind)
			f := general.New(k)
			lo, hi := box(r, f)
			w, _ := f.Support(lo, hi)
			m := (w.First[1]+r.IntN(w.End[1]-w.First[1]))*f.Shape()[0] + w.First[0] + r.IntN(w.End[0]-w.First[0])
			q, expander := make([]float64, k.Len()), f.NewExpander(0)
			q[m] = -2
			var e general.Expansion
			expander.Set(q)
			expander.Expand(&e, lo, hi)
			for range 40 {
				x := r.In(lo, hi)
				value := k.Eval(m, x).Value
				miss, allowed := math.Abs(-2*value-polynomial(&e, lo, hi, x)), e.Remainder+e.Rounding+2*e.Tail
				if miss > allowed || math.Abs(value) > e.Norm+e.Tail {
					t.Fatalf("kind %d, seed %d: the model misses by %v, but allows %v; value %v, norm %v", kind, seed, miss, allowed, value, e.Norm)
				}
				tightest = max(tightest, miss/allowed)
			}
		}
		if tightest < 0.3 {
			t.Errorf("kind %d: no error comes above %v of the remainder", kind, tightest)
		}
	}
}

func polynomial(e *general.Expansion, lo, hi, x general.Point) (sum float64) {
	for d := range x {
		if hi[d] > lo[d] {
			x[d] = (x[d] - (lo[d]+hi[d])/2) / ((hi[d] - lo[d]) / 2)
		}
	}
	for k := range e.Terms {
		for j := range general.Order + 1 - k {
			for i, c := range e.Terms[k][j][:general.Order+1-k-j] {
				sum += c * math.Pow(x[0], float64(i)) * math.Pow(x[1], float64(j)) * math.Pow(x[2], float64(k))
			}
		}
	}
	return sum
}

func TestJetsAndLimitsAgreeWithThePublicMethods(t *testing.T) {
	for seed := range 5 * testkit.GeneralKinds {
		r := testkit.Seed(seed)
		k := r.General(seed)
		f := general.New(k)
		lo, hi := box(r, f)
		w, _ := f.Support(lo, hi)
		x, stretch := r.In(lo, hi), [3]float64{r.Between(0.01, 1), r.Between(0.01, 1), r.Between(0.01, 1)}
		var parts [general.Parts][]float64
		for i := range general.PartsOf(f.Dim()) {
			parts[i] = make([]float64, w.Len())
		}
		f.Jets(&parts, w, x)
		i := 0
		f.Limits(w, lo, hi, stretch, func(m int, l general.Limit) {
			jet, v := k.Eval(m, x), kernel.Point(r.Vector(3))
			same := testkit.Near(parts[0][i], jet.Value, 1e-12)
			var slope, curve, length float64
			for d := range f.Dim() {
				same = same && testkit.Near(parts[general.Part(d)][i], jet.Gradient[d], 1e-10)
				slope, length = slope+v[d]*stretch[d]*jet.Gradient[d], length+v[d]*v[d]
				for e := range f.Dim() {
					same = same && testkit.Near(parts[general.Part(d, e)][i], jet.Hessian[d][e], 1e-8)
					curve += v[d] * stretch[d] * jet.Hessian[d][e] * v[e] * stretch[e]
				}
			}
			if !same || math.Abs(jet.Value) > l.Value || math.Abs(slope) > l.Slope*math.Sqrt(length) || math.Abs(curve) > l.Curvature*length {
				t.Fatalf("seed %d, sample %d: jet %v, limits %v, same %v", seed, m, jet, l, same)
			}
			i++
		})
	}
}

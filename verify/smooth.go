package verify

import (
	"context"
	"iter"
	"math"
	"math/big"
	"slices"

	"example.org/spikegrid/verify/internal/precise"
)

// spline is the smooth background: tensor cubic B-splines, whose coefficients
// lie between a floor and a ceiling. A nil spline has no coefficients.
type spline struct {
	intervals []int
	positions [][]float64
	floor     []float64 // one for all, or one each; set by prepare if empty
	ceiling   *float64  // set by prepare if nil

	spans [][]span // per axis and position
}

// span holds the four B-splines that reach a position.
type span struct {
	first  int
	values [4]interval
}

func (s *spline) count() int {
	if s == nil {
		return 0
	}
	count := 1
	for _, n := range s.intervals {
		count *= n + 3
	}
	return count
}

func (s *spline) limits(k int) (floor, ceiling float64) {
	return s.floor[min(k, len(s.floor)-1)], *s.ceiling
}

func (s *spline) prepare(ctx context.Context, samples []sample) error {
	if s == nil {
		return nil
	}
	// The default limits are data, defined in float64.
	lo, hi := math.Inf(1), math.Inf(-1)
	for _, sample := range samples {
		lo, hi = min(lo, sample.target.Float()), max(hi, sample.target.Float())
	}
	if samples == nil {
		lo, hi = 0, 0
	}
	if len(s.floor) == 0 {
		s.floor = []float64{lo - 4*(hi-lo)}
	}
	if s.ceiling == nil {
		s.ceiling = new(max(hi+4*(hi-lo), slices.Max(s.floor)))
	}
	s.spans = make([][]span, len(s.intervals))
	for d, axis := range s.positions {
		least, greatest := slices.Min(axis), slices.Max(axis)
		for _, z := range axis {
			if err := ctx.Err(); err != nil {
				return err
			}
			s.spans[d] = append(s.spans[d], newSpan(z, least, greatest, s.intervals[d]))
		}
	}
	return nil
}

func newSpan(z, least, greatest float64, n int) span {
	offset := func(x float64) *big.Rat {
		r := new(big.Rat).SetFloat64(x)
		return r.Sub(r, new(big.Rat).SetFloat64(least))
	}
	t := offset(z)
	if greatest > least {
		t.Quo(t.Mul(t, big.NewRat(int64(n), 1)), offset(greatest))
	}
	first := min(int(new(big.Int).Quo(t.Num(), t.Denom()).Int64()), n-1)
	s := precise.OfRat(t.Sub(t, big.NewRat(int64(first), 1)))
	result := span{first: first}
	for k, cubic := range [4][4]float64{{-1, 3, -3, 1}, {3, -6, 0, 4}, {-3, 3, 3, 1}, {1, 0, 0, 0}} {
		sum := zero
		for _, c := range cubic {
			sum = sum.Mul(s).Add(of(c))
		}
		result.values[k] = sum.Div(of(6))
	}
	return result
}

// at yields the index and the value of each B-spline that reaches sample m.
func (s *spline) at(m int) iter.Seq2[int, interval] {
	return func(yield func(int, interval) bool) {
		if s == nil {
			return
		}
		for digits := range 1 << (2 * len(s.spans)) { // one digit in base 4 per axis
			index, stride, rest, value := 0, 1, m, one
			for d, spans := range s.spans {
				span, k := spans[rest%len(spans)], digits>>(2*d)&3
				index, value = index+stride*(span.first+k), value.Mul(span.values[k])
				stride, rest = stride*(s.intervals[d]+3), rest/len(spans)
			}
			if !yield(index, value) {
				return
			}
		}
	}
}

package polish

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/lanes"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

// skyline is a sparse symmetric matrix with a Cholesky factor. Each row of the
// factor is stored from its first nonzero on, since all fill lies there, so a
// chain of sources costs in proportion to its length. gonum has only bands of one width.
type skyline struct {
	diagonal []float64
	entries  []entry // off the diagonal, each pair once; they add up

	place []int   // the row of each unknown
	first []int   // by row: the first column
	start []int   // and where that is in factor
	cost  float64 // about the multiplications in a factorisation

	factor, strip, permuted []float64
}

type entry struct {
	i, j  int32
	value float64
}

func (s *skyline) reset(n int) { s.diagonal, s.entries = vec.Zeros(s.diagonal, n), s.entries[:0] }

func (s *skyline) add(i, j int, value float64) {
	if i == j {
		s.diagonal[i] += value
	} else {
		s.entries = append(s.entries, entry{int32(i), int32(j), value})
	}
}

// arrange gives the rows to the unknowns in the given order.
func (s *skyline) arrange(order []int) {
	s.place, s.first, s.start = append(s.place[:0], order...), s.first[:0], append(s.start[:0], 0)
	for row, unknown := range order {
		s.place[unknown], s.first = row, append(s.first, row)
	}
	for _, e := range s.entries {
		a, b := s.place[e.i], s.place[e.j]
		s.first[max(a, b)] = min(s.first[max(a, b)], a, b)
	}
	s.cost = 0
	for row, first := range s.first {
		s.start = append(s.start, s.start[row]+row+1-first)
		s.cost += float64(row-first) * float64(min(row-first, s.start[row]/(row+1)*2)) / 2
	}
}

// size returns the number of values in the factor.
func (s *skyline) size() int { return s.start[len(s.first)] }

func (s *skyline) row(i int) []float64 { return s.factor[s.start[i]:s.start[i+1]] }

// factorise takes the matrix with another diagonal, and with the rows of the held
// unknowns from the identity. It reports whether that is positive definite.
func (s *skyline) factorise(diagonal []float64, held []bool, poll model.Poll) (bool, error) {
	s.factor = vec.Zeros(s.factor, s.size())
	for _, e := range s.entries {
		if a, b := s.place[e.i], s.place[e.j]; !held[e.i] && !held[e.j] {
			s.factor[s.start[max(a, b)+1]-1-max(a-b, b-a)] += e.value
		}
	}
	for i, v := range diagonal {
		if held[i] {
			v = 1
		}
		s.factor[s.start[s.place[i]+1]-1] = v
	}
	for top, work := 0, 0; top < len(s.first); top += lanes.Count {
		end := min(top+lanes.Count, len(s.first))
		if !s.eliminate(top, end) {
			return false, nil
		}
		if work += (s.start[end] - s.start[top]) * len(s.strip) / lanes.Count; work > 1<<24 {
			work = 0
			if err := poll(); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// eliminate turns some rows of the matrix into those of the factor, whose diagonal is
// kept inverted. It works on them side by side, a column at a time.
func (s *skyline) eliminate(top, end int) bool {
	const n = lanes.Count
	left := slices.Min(s.first[top:end])
	s.strip = vec.Zeros(s.strip, n*(end-left))
	for i := top; i < end; i++ {
		for k, v := range s.row(i) {
			s.strip[n*(s.first[i]-left+k)+i-top] = v
		}
	}
	var sums [n]float64
	for j := left; j < end; j++ {
		row, first := s.row(j), s.first[j]
		for k := first; j >= top && k < j; k++ {
			row[k-first] = s.strip[n*(k-left)+j-top]
		}
		from, column := max(first, left), (*[n]float64)(s.strip[n*(j-left):])
		lanes.Sum(sums[:], s.strip[n*(from-left):], n, row[from-first:j-first])
		if j >= top {
			pivot := column[j-top] - sums[j-top]
			if !(pivot > 0) {
				return false
			}
			row[j-first] = 1 / math.Sqrt(pivot)
		}
		inverse := row[j-first]
		for i := max(j+1-top, 0); i < end-top; i++ {
			column[i] = (column[i] - sums[i]) * inverse
		}
	}
	return true
}

// divide overwrites b with the inverse of the factorised matrix times b.
func (s *skyline) divide(b []float64) {
	s.permuted = vec.Zeros(s.permuted, len(b))
	x := s.permuted
	for i, v := range b {
		x[s.place[i]] = v
	}
	for i, first := range s.first {
		row := s.row(i)
		x[i] = (x[i] - vec.Dot(x[first:i], row)) * row[i-first]
	}
	for i := len(x) - 1; i >= 0; i-- {
		row, first := s.row(i), s.first[i]
		x[i] *= row[i-first]
		vec.AddScaled(x[first:], -x[i], row[:i-first])
	}
	for i := range b {
		b[i] = x[s.place[i]]
	}
}

// subtract takes from dst what the entries off the diagonal make of x.
func (s *skyline) subtract(dst, x []float64) {
	for _, e := range s.entries {
		dst[e.i] -= e.value * x[e.j]
		dst[e.j] -= e.value * x[e.i]
	}
}

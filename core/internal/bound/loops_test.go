package bound

import (
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/internal/tree"
)

func randomTable(r testkit.Random, size int) *table {
	t := &table{first: r.IntN(size)}
	for range r.IntN(size - t.first + 1) {
		t.entries = append(t.entries, entry(r.Vector(len(entry{}))))
	}
	return t
}

func TestContractionMatchesThePlainTripleSum(t *testing.T) {
	r := testkit.Seed(1)
	for _, size := range [][3]int{{9, 1, 1}, {12, 7, 1}, {5, 6, 4}} {
		q := r.Vector(size[0] * size[1] * size[2])
		var c contraction
		c.use(q, size)
		tables := [3]*table{unitTable, unitTable, unitTable}
		for round := range 300 {
			// Later axes change less often, so that the kept partial sums get used.
			for d, period := range []int{1, 4, 12} {
				if size[d] > 1 && round%period == 0 {
					tables[d] = randomTable(r, size[d])
				}
			}
			plain := func(a, b, c int) (sum float64) {
				for k, z := range tables[2].entries {
					for j, y := range tables[1].entries {
						for i, x := range tables[0].entries {
							v := q[((tables[2].first+k)*size[1]+tables[1].first+j)*size[0]+tables[0].first+i]
							if a == envelope {
								v = math.Abs(v)
							}
							sum += v * x[a] * y[b] * z[c]
						}
					}
				}
				return sum
			}
			for k, s := range c.contract(&tables) {
				if want := plain(envelope, envelope, envelope); !testkit.Near(s.size, want, 1e-12) {
					t.Fatalf("size %v: the envelope's sum is %v, want %v", size, s.size, want)
				}
				for b := range order + 1 {
					for a := range order + 1 - b {
						if want := plain(a, b, k); !testkit.Near(s.terms[b][a], want, 1e-12) {
							t.Fatalf("size %v: term %d %d %d is %v, want %v", size, a, b, k, s.terms[b][a], want)
						}
					}
				}
			}
		}
	}
}

func TestAPolynomialMovedToACellKeepsItsValues(t *testing.T) {
	r := testkit.Seed(3)
	for round := range 60 {
		space := tree.NewSpace([]float64{1, 1, 4}[:1+round%3])
		boxes := descent(r, space)
		patch, cell := boxes[round%5], boxes[round%5+1+round%7]
		if space.Ancestor(cell, patch.Level) != patch {
			t.Fatalf("the ancestor of %v is %v, want %v", cell, space.Ancestor(cell, patch.Level), patch)
		}
		src := make([]sums, []int{1, 1, order + 1}[round%3])
		for k := range src {
			for j := range 1 + order*min(round%3, 1) {
				src[k].terms[j] = [order + 1]float64(r.Vector(order + 1))
			}
		}
		x := r.In(space.Extent(cell))
		value := func(s []sums, box tree.Box) (sum float64) {
			var u [3]float64
			lo, hi := space.Extent(box)
			for d := range space.Dim {
				u[d] = (2*x[d] - lo[d] - hi[d]) / (hi[d] - lo[d])
			}
			for k := range s {
				for j := range order + 1 - k {
					for i := range order + 1 - k - j {
						sum += s[k].terms[j][i] * math.Pow(u[0], float64(i)) * math.Pow(u[1], float64(j)) * math.Pow(u[2], float64(k))
					}
				}
			}
			return sum
		}
		dst := make([]sums, len(src))
		(&Field{space: space}).move(dst, src, &patch, &cell)
		if got, want := value(dst, cell), value(src, patch); !testkit.Near(got, want, 1e-12) {
			t.Fatalf("round %d: %v in the cell, %v in the patch", round, got, want)
		}
	}
}

func TestQuadraticMaximumIsThatOfCoordinateAscentFromEveryCorner(t *testing.T) {
	r := testkit.Seed(2)
	for round := range 600 {
		dim := 1 + round%3
		var p quadratic
		for d := range dim {
			p.linear[d], p.square[d] = r.NormFloat64(), r.NormFloat64()-float64(round%4)
			for e := range d {
				p.cross[3-d-e] = r.NormFloat64()
			}
		}
		want := math.Inf(-1)
		for start := range 8 {
			u := [3]float64{float64(start&1*2 - 1), float64(start&2 - 1), float64(start&4/2 - 1)}
			for sweep := range 3000 {
				d := sweep % 3
				e, f := (d+1)%3, (d+2)%3
				slope := p.linear[d] + p.cross[f]*u[e] + p.cross[e]*u[f]
				if u[d] = math.Copysign(1, slope); p.square[d] < 0 {
					u[d] = min(max(-slope/(2*p.square[d]), -1), 1)
				}
			}
			value := 0.0
			for d := range 3 {
				value += u[d]*(p.linear[d]+p.square[d]*u[d]) + p.cross[d]*u[(d+1)%3]*u[(d+2)%3]
			}
			want = max(want, value)
		}
		got := p.maximum(1)
		if dim < 3 {
			got = maxOnSquare(p.linear[0], p.linear[1], p.square[0], p.square[1], p.cross[2])
		}
		if got < want-1e-12 || got > want+1e-6 {
			t.Fatalf("%+v: maximum %v, want %v", p, got, want)
		}
	}
}

func TestThisProcessorsSumsAreThoseInGo(t *testing.T) {
	r := testkit.Seed(4)
	for range 200 {
		x, y := randomTable(r, 20).entries, randomTable(r, 20).entries
		values, sizes := r.Vector(23*len(y)), r.Vector(23*len(y))
		got, want := make([]entry, len(y)), make([]entry, len(y))
		sumRows(got, values, sizes, 23, x)
		sumRowsGo(want, values, sizes, 23, x)
		var total, plain sums
		sumColumn(&total, y, got)
		sumColumnGo(&plain, y, want)
		// Not ==, since a compiler may fuse a product with a sum.
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-11 }
		for b := range total.terms {
			if !slices.EqualFunc(total.terms[b][:], plain.terms[b][:], near) || !near(total.size, plain.size) {
				t.Fatalf("%d by %d samples: %v, want %v", len(x), len(y), total, plain)
			}
		}
	}
}

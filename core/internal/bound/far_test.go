package bound

import (
	"math"
	"testing"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/internal/tree"
)

func TestBoundsTakeInTheGroupedSamples(t *testing.T) {
	for seed := range 6 {
		r := testkit.Seed(seed)
		op, whole := r.Grouped(seed)
		p := &model.Problem{Op: op, Constraint: model.Constraints[seed%2]}
		space := p.Space()
		boxes, c := descent(r, space)[:25], model.Certificate{Q: r.Vector(op.Len)}
		// With nothing near, nothing hides a far part that is wrong.
		if near := op.Support(space.Extent(boxes[24])); seed >= 3 {
			clear(c.Q[near.First[0]:near.End[0]])
		}
		for _, rule := range []Rule{Taylor{}, SecondOrder(NewKappa(op, false), false)} {
			f := NewField(p, space, rule)
			for i, v := range judge(t, f, c, boxes) {
				highest := math.Inf(-1)
				for range 8 {
					highest = max(highest, p.Height(testkit.Dot(whole(r.In(space.Extent(boxes[i]))), c.Q)))
				}
				if v.Bound+f.Tail() < highest || i == 24 && v.Bound > highest+1e-3 {
					t.Errorf("seed %d, level %d: bound %v for the height %v", seed, i, v.Bound, highest)
				}
			}
		}
	}
}

func TestASurveyFeelsAChangeAmongTheGroupedSamples(t *testing.T) {
	for seed := range 3 {
		r := testkit.Seed(seed)
		op, whole := r.Grouped(seed)
		p := &model.Problem{Op: op}
		partition := tree.New(p.Space())
		survey, x := NewSurvey(p, partition, Taylor{}), [3]float64{0.1}
		for range 12 {
			survey.Split(partition.AppendCellsAt(nil, x)[0])
		}
		// The change lies far from x, and along a(x).
		c := model.Certificate{Q: make([]float64, op.Len)}
		for _, height := range []float64{0, 0.5, 0.9, 1.2} {
			copy(c.Q[op.Len/2:], whole(x)[op.Len/2:])
			for m, scale := 0, height/testkit.Dot(c.Q, c.Q); m < op.Len; m++ {
				c.Q[m] *= scale
			}
			survey.Set(c)
			if err := survey.Update(model.Never); err != nil {
				t.Fatal(err)
			}
			if bound := survey.Bounds()[partition.AppendCellsAt(nil, x)[0]]; bound < height*(1-1e-12) {
				t.Errorf("seed %d: the bound is %v where the height is %v", seed, bound, height)
			}
		}
	}
}

package bound

import (
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/internal/tree"
)

func rules(op *operator.Operator) map[string]Rule {
	local, global := NewKappa(op, false), NewKappa(op, true)
	return map[string]Rule{
		"taylor":              Taylor{},
		"first order":         FirstOrder(local),
		"second order":        SecondOrder(local, true),
		"global first order":  FirstOrder(global),
		"global second order": SecondOrder(global, true),
	}
}

func setUp(seed int) (testkit.Random, *model.Problem, *tree.Space) {
	r := testkit.Seed(seed)
	p := r.ProblemOf(r.Operator(seed), seed/testkit.AllKinds%2, 0)
	return r, p, p.Space()
}

// descent returns a chain of nested boxes, from the domain down to rounding level.
func descent(r testkit.Random, space *tree.Space) []tree.Box {
	boxes := []tree.Box{{}}
	for level := range 36 {
		children := space.AppendChildren(nil, boxes[level])
		boxes = append(boxes, children[r.IntN(len(children))])
	}
	return boxes
}

func judge(t *testing.T, f *Field, c model.Certificate, boxes []tree.Box) []Verdict {
	verdicts := make([]Verdict, len(boxes))
	f.Set(c)
	if err := f.Judge(boxes, model.Never, func(i int, v Verdict) { verdicts[i] = v }); err != nil {
		t.Fatal(err)
	}
	return verdicts
}

func TestEveryRuleDominatesTheHeightAndItsDriftAtEveryLevel(t *testing.T) {
	seeds := 2 * testkit.AllKinds
	if testing.Short() {
		seeds /= 2
	}
	for seed := range seeds {
		r, p, space := setUp(seed)
		boxes := descent(r, space)
		before := model.Certificate{Q: r.Vector(p.Op.Len), Offset: float64(seed % 2)}
		// One sample alone leaves no cancellation to hide a remainder that is too small.
		if seed%3 == 0 {
			lo, _ := space.Extent(boxes[len(boxes)-1])
			column := testkit.Dense(p.Op, lo)
			clear(before.Q)
			before.Q[slices.Index(column, slices.Max(column))] = 1
		}
		// The worst change of q for a box is along a(x).
		after := model.Certificate{Q: slices.Clone(before.Q), Offset: before.Offset}
		lo, _ := space.Extent(boxes[len(boxes)-1])
		change := testkit.Dense(p.Op, lo)
		for m, v := range change {
			after.Q[m] += v
		}
		drift := math.Sqrt(testkit.Dot(change, change))

		highest := make([][2]float64, len(boxes))
		for i, box := range boxes {
			lo, hi := space.Extent(box)
			highest[i] = [2]float64{math.Inf(-1), math.Inf(-1)}
			for range 20 {
				x := r.In(lo, hi)
				highest[i] = [2]float64{max(highest[i][0], testkit.Height(p, before, x)), max(highest[i][1], testkit.Height(p, after, x))}
			}
		}
		for name, rule := range rules(p.Op) {
			f, closed := NewField(p, space, rule), 24
			if name == "global first order" && p.Op.General != nil {
				closed = 36 // one constant has to do for a position and a width
			}
			for i, v := range judge(t, f, before, boxes) {
				if v.Bound+f.Tail() < highest[i][0] {
					t.Errorf("seed %d, %s, level %d: bound %v is below the height %v", seed, name, i, v.Bound, highest[i][0])
				}
				if moved := v.Bound + v.Sensitivity*drift*(1+1e-8) + f.TailOf(after); moved < highest[i][1] {
					t.Errorf("seed %d, %s, level %d: drifted bound %v is below the height %v", seed, name, i, moved, highest[i][1])
				}
				if i == closed && v.Bound > highest[i][0]+1e-2 {
					t.Errorf("seed %d, %s: bound %v has not closed in on the height %v", seed, name, v.Bound, highest[i][0])
				}
			}
		}
	}
}

func TestSamplesAtTheRimOfTheKernelAreAccountedFor(t *testing.T) {
	p := testkit.Seed(0).Problem(testkit.Gaussian(1, 512), 0, 0)
	space := tree.NewSpace(p.Op.Scale[:1])
	box := tree.Box{}
	for range 10 {
		box = space.AppendChildren(nil, box)[0]
	}
	_, hi := space.Extent(box)
	for m := range 16 { // the polynomial's samples, then those trimmed, then the tail's
		c := model.Certificate{Q: make([]float64, p.Op.Len)}
		c.Q[m] = 1
		f := NewField(p, space, Taylor{})
		if bound, height := judge(t, f, c, []tree.Box{box})[0].Bound+f.Tail(), testkit.Height(p, c, hi); bound < height {
			t.Errorf("sample %d: bound %v is below the height %v", m, bound, height)
		}
	}
}

func TestGradientTestNeverExceedsTheSlope(t *testing.T) {
	cleared := 0
	for seed := range 2 * testkit.AllKinds {
		r, p, space := setUp(seed)
		boxes, c := descent(r, space)[:14], model.Certificate{Q: r.Vector(p.Op.Len)}
		for i, v := range judge(t, NewField(p, space, SecondOrder(NewKappa(p.Op, false), true)), c, boxes) {
			if v.Gradient <= 0 {
				continue
			}
			cleared++
			lo, hi := space.Extent(boxes[i])
			for range 10 {
				x, square := r.In(lo, hi), 0.0
				for d := range p.Op.Dim {
					if x[d] > 0 && x[d] < 1 || p.Op.Dim == 1 {
						square += math.Pow(testkit.Dot(testkit.Dense(p.Op, x, d), c.Q), 2)
					}
				}
				if square > 0 && math.Sqrt(square) < v.Gradient {
					t.Fatalf("seed %d, level %d: slope %v at %v is below its bound %v", seed, i, math.Sqrt(square), x, v.Gradient)
				}
			}
		}
	}
	if cleared < 50 {
		t.Errorf("only %d cells were cleared", cleared)
	}
}

// A survey skips most cells. Judging them all afresh must turn up no other suspect.
func TestSurveyMissesNoSuspectWhileTheCertificateWanders(t *testing.T) {
	for seed := range testkit.AllKinds {
		r, p, space := setUp(seed)
		if p.Op.General != nil && p.Op.Len > 500 && (testing.Short() || p.Op.Dim == 3) {
			continue // the paper's rules go through a general kernel's samples one by one
		}
		rule := SecondOrder(NewKappa(p.Op, false), false)
		partition := tree.New(space)
		survey, fresh := NewSurvey(p, partition, rule), NewField(p, space, rule)
		c := model.Certificate{Q: make([]float64, p.Op.Len)}
		for range 20 {
			bump := testkit.Dense(p.Op, r.Point(p.Op.Dim))
			scale := r.Between(0.01, 1) / (testkit.Dot(bump, bump) + 0.1)
			for m, v := range bump {
				c.Q[m] += scale * v
			}
			survey.Set(c)
			for i, s := range slices.Clone(survey.Suspects) {
				if i < 8 && partition.Nodes[s.Cell].Level < 9 {
					survey.Split(s.Cell)
				}
			}
			if err := survey.Update(model.Never); err != nil {
				t.Fatal(err)
			}
			var got, want []int32
			var boxes []tree.Box
			leaves := partition.Leaves()
			for _, cell := range leaves {
				boxes = append(boxes, partition.Nodes[cell].Box)
			}
			for i, v := range judge(t, fresh, c, boxes) {
				if v.Bound >= 1 {
					want = append(want, leaves[i])
				}
			}
			for _, s := range survey.Suspects {
				got = append(got, s.Cell)
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("seed %d: suspects %v, want %v", seed, got, want)
			}
		}
	}
}

func TestSurveysBoundsHoldWhileTheCertificateShrinksItsSteps(t *testing.T) {
	for seed := range testkit.AllKinds {
		r, p, space := setUp(seed)
		partition := tree.New(space)
		survey, c := NewSurvey(p, partition, Taylor{}), model.Certificate{Q: make([]float64, p.Op.Len)}
		x := r.Point(p.Op.Dim)
		for step := 1.0; step > 1e-3; step /= 2 {
			bump := testkit.Dense(p.Op, r.In(x, r.Point(p.Op.Dim)))
			for m, v := range bump {
				c.Q[m] += step * v / (2*testkit.Dot(bump, bump) + 0.1)
			}
			survey.Set(c)
			for range 3 {
				survey.Split(partition.AppendCellsAt(nil, x)[0])
				x[0] *= 1 - step*step/9
			}
			if err := survey.Update(model.Never); err != nil {
				t.Fatal(err)
			}
			bounds := survey.Bounds()
			for _, cell := range partition.Leaves() {
				if height := testkit.Height(p, c, r.In(partition.Extent(partition.Nodes[cell].Box))); height > bounds[cell] {
					t.Fatalf("seed %d: height %v in a cell with the bound %v", seed, height, bounds[cell])
				}
			}
		}
	}
}

func TestMaximiseFindsAPeakOfKnownHeightAndHoldsWhenItsBudgetRunsOut(t *testing.T) {
	// η is one Gaussian, so its maximum is its coefficient.
	p := testkit.Seed(0).Problem(testkit.Gaussian(1.5, 15, 15), 0, 0)
	c := model.Certificate{Q: make([]float64, p.Op.Len)}
	c.Q[4*15+7] = -3
	f := NewField(p, tree.NewSpace(p.Op.Scale[:2]), Taylor{})
	f.Set(c)
	for budget, slack := range map[int]float64{10_000: 1e-9, 8: 100} {
		summit, err := f.Maximise([]tree.Box{{}}, Search{Absolute: 1e-10, Budget: budget}, model.Never)
		if err != nil || summit.Ceiling < 3 || summit.Ceiling > 3+slack {
			t.Errorf("budget %d: ceiling %v, error %v, want 3", budget, summit.Ceiling, err)
		}
	}
}

// One sample alone leaves nothing to hide a constant that is too small for it.
func TestTheCheapKappaIsAboveThePapersForEverySampleAndNearItForAll(t *testing.T) {
	r := testkit.Seed(4)
	p := r.Problem(testkit.Gaussian(2, 12, 12), 0, 0)
	space, kappa := tree.NewSpace(p.Op.Scale[:2]), NewKappa(p.Op, false)
	f, boxes := NewField(p, space, SecondOrder(kappa, false)), descent(r, space)
	ratios := func(q []float64) []float64 {
		f.Set(model.Certificate{Q: q})
		ratios := make([]float64, len(boxes))
		_ = f.contractAll(boxes, model.Never, func(i int, t *[3]*table, s []sums) {
			exact, exactNorm := kappa.two(f, t, math.Ldexp(math.Sqrt2, -i))
			cheap, cheapNorm := kappa.twoAtMost(t, s[0].size)
			ratios[i] = min((cheap+1e-300)/(exact+1e-300), cheapNorm/exactNorm)
		})
		return ratios
	}
	for m := range p.Op.Len {
		q := make([]float64, p.Op.Len)
		q[m] = 1
		if least := slices.Min(ratios(q)); !(least >= 1) {
			t.Fatalf("sample %d: the cheap constant is %v of the paper's", m, least)
		}
	}
	if most := slices.Max(ratios(slices.Repeat([]float64{1}, p.Op.Len))[8:]); most > 1.3 {
		t.Errorf("on small cells the cheap constant is %v of the paper's", most)
	}
}

package bound

import (
	"math"

	"example.org/spikegrid/core/internal/general"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// A general kernel has no tables by axis. It gives the rules their Taylor model, or
// their corners and constants, a box at a time.

// workPerPoll is about a millisecond of multiplications.
const workPerPoll = 1_000_000

// planes returns how many [sums] a polynomial has: one for each power of the third coordinate.
func (f *Field) planes() int {
	if f.space.Dim == 3 {
		return order + 1
	}
	return 1
}

func (f *Field) expandGeneral(boxes []tree.Box, poll model.Poll, use func(i int, s []sums, m margins)) error {
	e, s, work := &f.expansion, f.contraction.out[:f.planes()], 0
	for i, box := range boxes {
		lo, hi := f.space.Extent(box)
		f.expander.Expand(e, lo, hi)
		for k := range s {
			s[k].terms = e.Terms[k]
		}
		f.tail = vec.Max(f.tail, e.Tail)
		use(i, s, margins{e.Remainder, e.Rounding + f.rounding(0, e.Remainder), f.sensitivity(e.Norm, lo, hi), e.Blur})
		if work += 1000 + e.Work; work > workPerPoll {
			work = 0
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// sensitivity takes a box's far samples into account, beside the norm over its near
// ones. Whatever q does there, an odometer runs by at least the share leak of it.
func (f *Field) sensitivity(near float64, lo, hi operator.Point) float64 {
	far := f.problem.Op.FarNorm(lo, hi)
	return vec.Max(near+far, far/leak)
}

// generalPatch returns the level of a box's patch, or 0. A tangent plane serves no smaller box.
func (f *Field) generalPatch(box *tree.Box) int32 {
	if !f.problem.Op.Factored() {
		return 0
	}
	lag := f.space.Lag(box)
	return max(f.patches.level[min(box.Level+lag, deepest-1)]-lag, 0)
}

func (f *Field) judgeByCorners(boxes []tree.Box, poll model.Poll, report func(int, Verdict)) error {
	rule := f.rule.(cornerJudge)
	var jet operator.Jet
	for i, box := range boxes {
		var c corners
		one, two := c.evaluate(f, box, rule.constants(), &jet)
		verdict := rule.fromCorners(f, box, &c, one, two)
		lo, hi := f.space.Extent(box)
		verdict.Sensitivity = f.sensitivity(verdict.Sensitivity, lo, hi)
		report(i, verdict)
		if c.additions > 1000 || i%16 == 15 {
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// evaluate is read for a general kernel, and also returns κ₁ and κ₂. Unless those are
// global, it stretches the cell into a cube: one number cannot bound a Hessian well
// whose axes are as unlike as a position and a width.
func (c *corners) evaluate(f *Field, box tree.Box, kappa *Kappa, jet *operator.Jet) (one, two constant) {
	op := f.problem.Op
	lo, hi := f.space.Extent(box)
	stretch, longest := [3]float64{1, 1, 1}, max(hi[0]-lo[0], hi[1]-lo[1], hi[2]-lo[2])
	for d := range op.Dim {
		if c.edge[d] = hi[d] - lo[d]; !kappa.global && op.Factored() {
			stretch[d], c.edge[d] = c.edge[d]/longest, longest
		}
	}
	w, tail := op.General.Support(lo, hi)
	if op.Grouped() { // the paper's constants are sums over single samples
		w = general.Window(op.All())
	}
	f.tail, c.count, c.additions, c.diameter = vec.Max(f.tail, tail), 1<<op.Dim, w.Len(), freeNorm(&c.edge, 0)
	for v := range c.count {
		x := lo
		for d := range op.Dim {
			if v>>d&1 == 1 {
				x[d] = hi[d]
			}
		}
		op.SetJetOver(jet, x, operator.Window(w))
		local := op.Local(jet, f.contraction.q)
		c.value[v] = local.Value + f.offset
		for d, g := range local.Gradient {
			c.gradient[v][d] = g * stretch[d]
		}
	}
	op.General.Limits(w, lo, hi, stretch, func(m int, l general.Limit) {
		size := f.contraction.sizes[m]
		c.size, c.norm = c.size+size*(l.Value+l.Slope*c.diameter), c.norm+l.Value*l.Value
		one = constant{one.kappa + size*l.Slope, one.norm + l.Slope*l.Slope}
		two = constant{two.kappa + size*l.Curvature, two.norm + l.Curvature*l.Curvature}
	})
	c.norm, c.slopeNorm = math.Sqrt(c.norm)*roundUp, math.Sqrt(one.norm)*roundUp
	if kappa.global {
		return constant{kappa.first * f.length, kappa.first}, constant{kappa.second * f.length, kappa.second}
	}
	return constant{one.kappa * roundUp, c.slopeNorm}, constant{two.kappa * roundUp, math.Sqrt(two.norm) * roundUp}
}

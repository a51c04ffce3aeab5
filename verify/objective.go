package verify

import (
	"context"
	"math"
	"slices"

	"example.org/spikegrid/scene"
	"example.org/spikegrid/verify/internal/precise"
)

const (
	// rounding is the share of the size of the largest residual's terms that an objective
	// may allow for: some thousand roundings, more than any solver needs.
	rounding = 1e-12

	// ballSlack is the share of ‖y‖ by which a residual may pass the ball's radius.
	ballSlack = 1e-9

	// resolution is the share of Σ w(y − b)² below which 256 bits cannot tell a J from 0.
	resolution = 1e-140

	// negligible is the share of an axis's largest factor below which the others
	// are bounded together, and not summed one by one.
	negligible = 0x1p-200
)

var (
	above, below = one.Add(of(Tolerance)), one.Sub(of(Tolerance))

	// tiny is the least normal float64. Numbers below it lack the digits for a relative tolerance.
	tiny = of(0x1p-1022)
)

func mass(spikes []scene.Spike) interval {
	sum := zero
	for _, spike := range spikes {
		sum = sum.Add(of(math.Abs(spike.Weight)))
	}
	return sum
}

func (p *problem) checkSpikes(spikes []scene.Spike) error {
	for i, spike := range spikes {
		if slices.Min(spike.Position) < 0 || slices.Max(spike.Position) > 1 {
			return refuted("spikes", "spike %d, at %v, lies outside the unit domain", i, spike.Position)
		}
		if spike.Weight < 0 && p.constraint != "signed" {
			return refuted("spikes", "spike %d has the weight %v, which %s forbids", i, spike.Weight, p.constraint)
		}
	}
	if total := mass(spikes); p.constraint == "probability" && !(below.AtMost(total) && total.AtMost(above)) {
		return refuted("spikes", "the weights sum to %v, not to 1", total.Float())
	}
	return nil
}

// proveObjective proves that the objective is J of the answer: no less, and no
// more than rounding accounts for.
func (p *problem) proveObjective(ctx context.Context, r scene.Result) error {
	for k, c := range r.Smooth {
		if floor, ceiling := p.smooth.limits(k); c < floor || c > ceiling {
			return refuted("smooth", "coefficient %d is %v, outside [%v, %v]", k, c, floor, ceiling)
		}
	}
	if p.loss == "ball" && r.Objective == math.MaxFloat64 {
		return nil // the result does not claim to be feasible
	}
	residuals, size, err := p.residuals(ctx, r)
	if err != nil {
		return err
	}
	// The loss is convex, so residuals that are a little off cost most at one end.
	cost, worst, blur := zero, zero, tiny
	for i, s := range p.samples {
		if err := ctx.Err(); err != nil {
			return err
		}
		value, finite := p.cost(s, residuals[i])
		if !finite {
			return refuted("objective", "the model of sample %d is not positive, so J is infinite", s.m)
		}
		wide := residuals[i].Widen(of(min(rounding*size, math.MaxFloat64)))
		low, _ := p.cost(s, wide.Lo())
		high, _ := p.cost(s, wide.Hi())
		cost, worst = cost.Add(value), worst.Add(low.Max(high))
		blur = blur.Add(s.target.Square().Mul(s.weight).Mul(of(resolution)))
	}
	if p.loss == "ball" {
		if err := p.checkBall(cost); err != nil {
			return err
		}
		cost, worst = zero, zero
	}
	penalty, claimed := of(p.lambda).Mul(mass(r.Spikes)), of(r.Objective)
	j := penalty.Add(cost)
	least, most := j.Mul(below).Sub(blur), penalty.Add(worst).Mul(above).Add(tiny)
	switch {
	case claimed.Below(least) || most.Below(claimed):
		return refuted("objective", "it is %v, but J of the answer is %v", r.Objective, j.Float())
	case !least.AtMost(claimed):
		return unproven("objective", "J of the answer lies between %v and %v", j.Lo().Float(), j.Float())
	}
	return nil
}

// cost returns a sample's term of the loss. For "ball" it is that of "squares".
// Where the term is infinite it returns the greatest float64, and false.
func (p *problem) cost(s sample, r interval) (value interval, finite bool) {
	switch p.loss {
	case "huber":
		inner := r.Abs().Min(of(p.delta))
		value = inner.Mul(r.Abs().Sub(inner.Div(two)))
	case "poisson":
		model := s.y.Sub(r)
		if !zero.Below(model) {
			return of(math.MaxFloat64), false
		}
		if value = r.Neg(); !s.y.IsZero() {
			value = value.Add(s.y.Mul(s.y.Div(model).Log()))
		}
		// It lies between 0 and r²/model, which is the sharper where r is tiny.
		value = value.Ramp().Min(r.Square().Div(model))
	default:
		value = r.Square().Mul(of(0.5))
	}
	return value.Mul(s.weight), true
}

func (p *problem) checkBall(halfSquares interval) error {
	squares := zero
	for _, s := range p.samples {
		squares = squares.Add(s.y.Square().Mul(s.weight))
	}
	distance := halfSquares.Mul(two).Sqrt()
	allowed := of(p.radius).Add(of(ballSlack).Mul(squares.Sqrt())).Mul(above)
	if !distance.AtMost(allowed) {
		report := unproven
		if allowed.Below(distance) {
			report = refuted
		}
		return report("objective", "the residual has the norm %v, outside the ball of radius %v", distance.Float(), p.radius)
	}
	return nil
}

// residuals returns y less the answer's model at each sample that is present,
// and roughly the largest sum of the sizes of a residual's terms.
func (p *problem) residuals(ctx context.Context, r scene.Result) (residuals []interval, largest float64, err error) {
	signal, strength, err := p.kernel.apply(ctx, r.Spikes)
	if err != nil {
		return nil, 0, err
	}
	for _, s := range p.samples {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		residual, size := s.target.Sub(signal[s.m]), strength+math.Abs(p.y[s.m])+math.Abs(s.target.Float())
		subtract := func(basis interval, coefficient float64) {
			residual = residual.Sub(basis.Mul(of(coefficient)))
			size += math.Abs(coefficient) * max(1, math.Abs(basis.Float()))
		}
		for k, term := range p.terms(s.m) {
			subtract(precise.OfBig(term), r.Background[k])
		}
		for k, value := range p.smooth.at(s.m) {
			subtract(value, r.Smooth[k])
		}
		residuals, largest = append(residuals, residual), max(largest, size)
	}
	return residuals, largest, nil
}

// apply returns Aμ, and roughly the most that the spikes could add to one sample.
func (op operator) apply(ctx context.Context, spikes []scene.Spike) (signal []interval, strength float64, err error) {
	type entry struct {
		m     int
		value interval
	}
	signal, leftOut := slices.Repeat([]interval{zero}, op.size()), zero
	for _, spike := range spikes {
		weight := op.amplitude.Mul(of(spike.Weight))
		entries, stride, height := []entry{{0, weight}}, 1, weight.Abs()
		for d, n := range op.shape {
			factor, row, largest := op.at(d, spike.Position), make([]interval, n), zero
			for i := range row {
				if err := ctx.Err(); err != nil {
					return nil, 0, err
				}
				row[i] = factor(i)
				largest = largest.Max(row[i].Abs())
			}
			var grown []entry
			threshold := largest.Mul(of(negligible))
			for i, value := range row {
				if err := ctx.Err(); err != nil {
					return nil, 0, err
				}
				if value.Abs().AtMost(threshold) {
					continue
				}
				for _, e := range entries {
					grown = append(grown, entry{e.m + i*stride, e.value.Mul(value)})
				}
			}
			entries, stride, height = grown, stride*n, height.Mul(largest)
		}
		for _, e := range entries {
			signal[e.m] = signal[e.m].Add(e.value)
		}
		leftOut = leftOut.Add(height.Mul(of(negligible)))
		strength += height.Max(weight.Abs()).Float()
	}
	for m := range signal {
		signal[m] = signal[m].Widen(leftOut)
	}
	return signal, strength, nil
}

func (op operator) size() int {
	size := 1
	for _, n := range op.shape {
		size *= n
	}
	return size
}

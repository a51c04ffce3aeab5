package locate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack/gonum"
)

// atom is a source in a field's coordinates.
type atom struct {
	position      [2]float64
	weight, sigma float64
}

func distance(a, b [2]float64) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// patch is the samples around a few atoms, for small fits that test an idea.
type patch struct {
	*field
	samples []int
	centre  [2]float64
}

func newPatch(f *field, atoms []atom, radius float64) patch {
	p := patch{field: f, centre: atoms[0].position}
	for _, a := range atoms {
		f.around(a.position, radius, func(i int) {
			if f.counts[i] > 0 {
				p.samples = append(p.samples, i)
			}
		})
	}
	slices.Sort(p.samples)
	p.samples = slices.Compact(p.samples)
	return p
}

func (p patch) weight() (sum float64) {
	for _, i := range p.samples {
		sum += p.counts[i]
	}
	return sum
}

// model is what is fitted to a patch: atoms, each with a width of its own, and perhaps a plane.
type model struct {
	shape
	atoms   []atom
	widths  [2]float64 // the least and the greatest σ
	plane   bool
	slopes  [3]float64 // the plane's level at the patch's centre, and its slopes
	squares float64    // the weighted sum of squared residuals, once fitted
}

// parameters lists the free numbers, in the order in which predict differentiates.
func (m *model) parameters(dim int) (list []*float64) {
	for k := range m.atoms {
		list = append(list, &m.atoms[k].weight)
		for d := range dim {
			list = append(list, &m.atoms[k].position[d])
		}
		list = append(list, &m.atoms[k].sigma)
	}
	for d := 0; m.plane && d <= dim; d++ {
		list = append(list, &m.slopes[d])
	}
	return list
}

// predict returns the model at a sample, and appends its gradient to gradient.
func (p patch) predict(m *model, i int, gradient, scratch []float64) (float64, []float64) {
	at := p.at(i)
	value := 0.0
	for _, a := range m.atoms {
		factor := [2]float64{1, 1}
		var t, slope [2]float64
		for d := range p.dim {
			t[d] = (at[d] - a.position[d]) / a.sigma
			m.axis.Eval(0, t[d], scratch[:2])
			factor[d], slope[d] = scratch[0], scratch[1]
		}
		value += a.weight * factor[0] * factor[1]
		gradient = append(gradient, factor[0]*factor[1])
		byWidth := 0.0
		for d := range p.dim {
			byPosition := -a.weight * slope[d] * factor[1-d] / a.sigma
			gradient, byWidth = append(gradient, byPosition), byWidth+byPosition*t[d]
		}
		gradient = append(gradient, byWidth)
	}
	if m.plane {
		value, gradient = value+m.slopes[0], append(gradient, 1)
		for d := range p.dim {
			offset := at[d] - p.centre[d]
			value, gradient = value+m.slopes[d+1]*offset, append(gradient, offset)
		}
	}
	return value, gradient
}

// linearise sets m.squares and returns the normal equations at m, in their upper triangle.
func (p patch) linearise(m *model, n int) (normal, right []float64) {
	normal, right = make([]float64, n*n), make([]float64, n)
	gradient, scratch := make([]float64, 0, n), make([]float64, 2)
	m.squares = 0
	for _, i := range p.samples {
		value, row := p.predict(m, i, gradient, scratch)
		residual := p.values[i] - value
		m.squares += p.counts[i] * residual * residual
		for j, g := range row {
			right[j] += p.counts[i] * g * residual
			addScaled(normal[j*n+j:][:n-j], p.counts[i]*g, row[j:])
		}
	}
	// A width that presses against its limit stays there.
	for k, a := range m.atoms {
		j := (k+1)*(p.dim+2) - 1
		if a.sigma <= m.widths[0] && right[j] < 0 || a.sigma >= m.widths[1] && right[j] > 0 {
			normal[j*n+j] *= 1e12
		}
	}
	return normal, right
}

// fit minimises the squared residuals by Levenberg-Marquardt steps from m. No atom changes sign.
func (p patch) fit(m model) model {
	const mostSteps, tolerance = 25, 1e-4
	n := len(m.parameters(p.dim))
	normal, right := p.linearise(&m, n)
	damping := 1e-3
	for range mostSteps {
		step, ok := solveDamped(normal, right, damping)
		trial := m
		trial.atoms = slices.Clone(m.atoms)
		for j, parameter := range trial.parameters(p.dim) {
			*parameter += step[j]
		}
		for k, a := range trial.atoms {
			ok = ok && a.weight*m.atoms[k].weight > 0
			trial.atoms[k].sigma = min(max(a.sigma, m.widths[0]), m.widths[1])
		}
		damping *= 10
		if !ok {
			continue
		}
		if nextNormal, nextRight := p.linearise(&trial, n); trial.squares <= m.squares {
			settled := m.squares-trial.squares <= tolerance*m.squares
			if m, normal, right, damping = trial, nextNormal, nextRight, damping/50; settled {
				break
			}
		}
	}
	return m
}

// solveDamped solves normal equations, given by their upper triangle, with the diagonal raised by a share.
func solveDamped(normal, right []float64, damping float64) (solution []float64, ok bool) {
	n := len(right)
	factor, solution := slices.Clone(normal), slices.Clone(right)
	for j := range n {
		if factor[j*n+j] *= 1 + damping; factor[j*n+j] == 0 {
			factor[j*n+j] = 1
		}
	}
	var lapack gonum.Implementation
	if ok = n > 0 && lapack.Dpotf2(blas.Upper, n, factor, n); ok {
		lapack.Dpotrs(blas.Upper, n, 1, factor, n, solution, 1)
	}
	return solution, ok
}

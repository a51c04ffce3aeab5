package verify

import (
	"math"
	"math/rand/v2"
	"slices"

	"example.org/spikegrid/scene"
)

var catalog = scene.NewCatalog()

// dice draws the referee's scenes.
type dice struct {
	*rand.Rand

	// large scenes have narrow sources among many samples, which the solver takes
	// a neighbourhood at a time, screens on a lattice and sums in groups.
	large bool
}

func (d dice) chance(p float64) bool        { return d.Float64() < p }
func (d dice) between(a, b float64) float64 { return a + (b-a)*d.Float64() }
func (d dice) decades(a, b float64) float64 { return math.Pow(10, d.between(a, b)) }

func (d dice) choice(list []scene.Choice) scene.Choice { return list[d.IntN(len(list))] }

// corner draws from the first range of decades, but now and then from the second.
func (d dice) corner(usual, extreme [2]float64) float64 {
	if d.chance(0.15) {
		usual = extreme
	}
	return d.decades(usual[0], usual[1])
}

// drawScene returns a valid scene, and the number of polls after which its run is cancelled.
func drawScene(seed uint64) (s scene.Scene, polls int) {
	d := dice{rand.New(rand.NewPCG(seed, 0)), seed%100 == 50}
	// These are drawn once, so that a choice which is often refused is not rare.
	kernel, loss := d.choice(catalog.Kernels), d.choice(catalog.Losses)
	for try := 1; ; try++ {
		if try%200 == 0 {
			loss = d.choice(catalog.Losses)
		}
		s = scene.Scene{}
		dim := d.geometry(&s, kernel)
		if !d.data(&s, dim, loss.Name) {
			continue
		}
		polls = d.settings(&s, dim)
		if _, err := s.Build(); err == nil {
			return s, polls
		}
	}
}

// geometry draws the samples and the kernel, and returns a source's number of coordinates.
func (d dice) geometry(s *scene.Scene, kernel scene.Choice) (dim int) {
	axes := []int{1, 1, 1, 1, 2, 2, 3}[d.IntN(7)]
	if d.large {
		axes = 1 + d.IntN(2)
	}
	for range axes {
		n := 1 + d.IntN([]int{1: 24, 2: 6, 3: 3}[axes])
		if d.large && kernel.Name != "fourier" {
			n *= 8 / (axes * axes * axes)
			n += []int{1: 700, 2: 24}[axes]
		}
		s.Samples, s.Axes = append(s.Samples, n), append(s.Axes, d.axis(n))
	}
	width := func() float64 { return d.corner([2]float64{-1.5 + 0.3*float64(axes), -0.3}, [2]float64{-9, 3}) }
	if d.large {
		width = func() float64 { return d.between(0.6, 1.2*float64(3-axes)) / float64(s.Samples[0]) }
	}
	s.Kernel.Type, dim = kernel.Name, axes
	for _, parameter := range kernel.Parameters {
		switch parameter {
		case "sigma":
			s.Kernel.Sigma = scene.Widths{width()}
			for len(s.Kernel.Sigma) < axes && (len(s.Kernel.Sigma) > 1 || d.chance(0.3)) {
				s.Kernel.Sigma = append(s.Kernel.Sigma, width())
			}
		case "mix":
			s.Kernel.Mix = new([]float64{0, 1, d.Float64()}[d.IntN(3)])
		case "widths":
			least := width()
			s.Kernel.Widths, dim = []float64{least, least * d.corner([2]float64{0, 0.8}, [2]float64{0, 3})}, axes+1
		case "slopes":
			least := 0.3 / width()
			s.Kernel.Slopes, dim = []float64{least, least * d.corner([2]float64{0, 1}, [2]float64{0, 3})}, axes+1
		case "stretch":
			s.Kernel.Stretch, dim = d.corner([2]float64{0, 0.3}, [2]float64{0, 1}), axes+1
		default:
			panic("the referee cannot draw kernel." + parameter)
		}
	}
	if d.chance(0.5) {
		s.Kernel.Amplitude = d.corner([2]float64{-1, 1}, [2]float64{-12, 12})
	}
	return dim
}

func (d dice) axis(n int) scene.Axis {
	if d.large && d.chance(0.8) {
		return scene.Axis{}
	}
	switch d.IntN(8) {
	case 0: // one tight cluster
		return scene.Axis{First: d.Float64(), Step: d.decades(-7, -2)}
	case 1: // perhaps beside the domain
		return scene.Axis{First: d.between(-1, 2), Step: d.decades(-2, 0) / float64(n)}
	case 2, 3: // scattered, with clusters and repeats
		positions, tight := []float64{d.Float64()}, d.Float64()
		for len(positions) < n {
			next := d.Float64()
			if d.chance(tight) {
				next = positions[len(positions)-1] + float64(d.IntN(3))*d.decades(-9, -2)
			}
			positions = append(positions, next)
		}
		slices.Sort(positions)
		return scene.Axis{Positions: positions}
	}
	return scene.Axis{}
}

// data draws the measurements, the backgrounds, the loss and λ. It reports whether the scene may be valid.
func (d dice) data(s *scene.Scene, dim int, loss string) bool {
	s.Constraint, s.Loss.Type = d.choice(catalog.Constraints).Name, loss
	scale := d.corner([2]float64{-1, 1}, [2]float64{-12, 12})
	sources := d.IntN(4)
	if d.large {
		sources *= 4
	}
	for range sources {
		spike := scene.Spike{Weight: scale * d.between(0.1, 1)}
		if s.Constraint == "signed" && d.chance(0.4) {
			spike.Weight *= -1
		}
		for range dim {
			spike.Position = append(spike.Position, []float64{d.Float64(), d.Float64(), d.between(-0.1, 1.1), float64(d.IntN(5)) / 4}[d.IntN(4)])
		}
		s.Spikes = append(s.Spikes, spike)
	}
	clean, err := scene.Scene{Samples: s.Samples, Axes: s.Axes, Kernel: s.Kernel, Spikes: s.Spikes}.Build()
	if err != nil {
		return false
	}
	y := clean.Measurements
	size := max(slices.Max(y), -slices.Min(y))
	if size < 1e-30 {
		size = scale
	}
	noise := size * []float64{0, d.decades(-8, -2), d.decades(-2, 0)}[d.IntN(3)]
	s.Noise = scene.Noise{Sigma: noise, Seed: d.Int64N(1000)}
	d.background(s, len(y), size)
	s.Lambda = size * size / scale * d.corner([2]float64{-4, 0.5}, [2]float64{-18, 9})
	switch loss {
	case "huber":
		s.Loss.Delta = size * d.corner([2]float64{-2, 0}, [2]float64{-9, 3})
		s.Noise.Outliers = scene.Outliers{Count: d.IntN(2), Size: size * d.decades(0, 3)}
		s.Lambda *= min(s.Loss.Delta/size, 1)
	case "poisson":
		s.Lambda /= size
		if d.chance(0.5) {
			s.Noise = scene.Noise{Type: "poisson", Seed: s.Noise.Seed}
		}
	case "ball":
		s.Loss.Radius = float64(d.IntN(3)) * noise * math.Sqrt(float64(len(y)))
	}
	if d.chance(0.3) {
		weights, spread := make([]float64, len(y)), []float64{0.5, 0.5, 9}[d.IntN(3)]
		for m := range weights {
			weights[m] = float64(min(d.IntN(8), 1)) * d.decades(-spread, spread)
		}
		s.Loss.Weights = &weights
	}
	setup, err := s.Build()
	if err == nil && d.chance(0.3) {
		s.Measurements = slices.Clone(setup.Measurements)
		for range 1 + d.IntN(1+len(y)/2) {
			s.Measurements[d.IntN(len(y))] = math.NaN()
		}
	}
	return err == nil
}

func (d dice) background(s *scene.Scene, samples int, size float64) {
	b := &s.Background
	if d.chance(0.4) {
		b.Level = size * d.corner([2]float64{-2, 1}, [2]float64{3, 17})
	}
	for range samples * (d.IntN(5) / 4) {
		b.Values = append(b.Values, size*d.Float64())
	}
	switch d.IntN(5) {
	case 0, 1:
		b.Fit = d.choice(catalog.Fits).Name
		// An offset that the scene does not know of.
		if setup, err := s.Build(); err == nil && b.Fit != "none" && d.chance(0.5) {
			s.Measurements, b.Level = setup.Measurements, 0
		}
	case 2:
		b.Fit, b.Smooth = "none", &scene.Smooth{}
		coefficients := 1
		for range s.Samples {
			n := 1 + d.IntN(4/len(s.Samples))
			b.Smooth.Intervals, coefficients = append(b.Smooth.Intervals, n), coefficients*(n+3)
		}
		for range []int{0, 1, coefficients}[d.IntN(3)] {
			b.Smooth.Floor = append(b.Smooth.Floor, size*float64(d.IntN(2))*d.between(-1, 0.1))
		}
		if d.chance(0.3) {
			b.Smooth.Ceiling = new(size * d.corner([2]float64{-1, 1}, [2]float64{1, 9}))
		}
	}
}

// settings draws the method and its limits, and returns the polls that the run may take.
func (d dice) settings(s *scene.Scene, dim int) (polls int) {
	s.Method, s.Selector, s.Search = d.choice(catalog.Methods).Name, d.choice(catalog.Selectors).Name, d.choice(catalog.Searches).Name
	if d.chance(0.4) {
		s.Method, s.Selector = "", ""
	}
	s.Polish = new(d.chance(0.8))
	s.GlobalConstants, s.RestrictFinal = d.chance(0.1), d.chance(0.1)
	s.Starts, s.Particles = 1+d.IntN(8), 1+d.IntN(8)
	if d.chance(0.4) {
		s.Precision = 1 + d.IntN(30)
	}
	if d.chance(0.15) {
		s.Tolerance = d.decades(-12, -1)
	}
	s.Limits, polls = scene.Limits{Cells: 300 * dim, Iterations: 40, Seconds: 1e6}, 3000
	if d.large {
		s.Limits.Cells *= 10
		if d.chance(0.5) {
			s.Method, s.GlobalConstants, s.RestrictFinal = "hybrid", false, false
		}
	}
	switch d.IntN(10) {
	case 0:
		s.Limits.Iterations = 1 + d.IntN(8)
	case 1:
		s.Limits.Cells = 1 + d.IntN(40)
	case 2:
		polls = int(d.decades(0, 2.5))
	}
	return polls
}

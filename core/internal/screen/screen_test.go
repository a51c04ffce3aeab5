package screen

import (
	"math"
	"slices"
	"testing"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/testkit"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/kernel"
)

func seededKernel(r testkit.Random, which int) kernel.Kernel {
	n := 8 + r.IntN(20)
	uneven := kernel.Regular(n)
	for i := range uneven {
		uneven[i] *= uneven[i]
	}
	return []kernel.Kernel{
		testkit.Gaussian(r.Between(0.7, 3), n, n),
		testkit.Gaussian(r.Between(0.7, 2), 70, 9),
		testkit.Gaussian(r.Between(0.7, 2), 6, 7, 9),
		{kernel.Fourier{Cutoff: 3, Amplitude: 1}, kernel.Fourier{Cutoff: 2, Amplitude: 1}},
		{kernel.Lorentzian{Positions: uneven, Sigma: 0.06, Amplitude: 3}, kernel.Gaussian{Positions: uneven, Sigma: 0.04, Amplitude: 1}},
	}[which%5]
}

// seededCertificate is noise, noise with one huge value, or a single sample, which
// leaves the bound no cancellation to hide behind.
func seededCertificate(r testkit.Random, p *model.Problem, which int) model.Certificate {
	c := model.Certificate{Q: r.Vector(p.Op.Len)}
	size := []float64{r.Between(0.01, 0.3), 0.01, 0}[which%3]
	for m := range c.Q {
		c.Q[m] *= size
	}
	c.Q[r.IntN(len(c.Q))] += []float64{0, 1e7, 2}[which%3]
	if p.UnitMass {
		c.Offset = r.NormFloat64()
	}
	return c
}

func TestTheBoxesTileTheDomainAndBoundTheCertificate(t *testing.T) {
	for seed := range 45 {
		r := testkit.Seed(seed)
		p := r.Problem(seededKernel(r, seed), seed/15%3, 0)
		space := p.Space()
		l, c := New(p, space, 1<<20), seededCertificate(r, p, seed)
		if err := l.Set(c, model.Never); err != nil {
			t.Fatal(err)
		}
		volume := 0.0
		check := func(box tree.Box, bound float64) {
			lo, hi := space.Extent(box)
			size, middle := 1.0, operator.Point{}
			for d := range p.Op.Dim {
				size, middle[d] = size*(hi[d]-lo[d]), (lo[d]+hi[d])/2
			}
			volume += size
			for _, x := range []operator.Point{middle, r.In(lo, hi), r.In(lo, hi)} {
				if h := testkit.Height(p, c, x); !(h <= bound) {
					t.Fatalf("seed %d: the height at %v is %v, above the bound %v", seed, x, h, bound)
				}
			}
		}
		l.Doubtful(check)
		l.Clear(func(box tree.Box, bound float64) {
			if check(box, bound); bound >= 1 {
				t.Fatalf("seed %d: a clear box has the bound %v", seed, bound)
			}
		})
		if volume != 1 {
			t.Errorf("seed %d: the boxes have a volume of %v", seed, volume)
		}
	}
}

// This is the certificate that rises most above its corners, so the bound has to be nearly exact.
func TestTheBoundIsTightForOneSampleAtACellsCentre(t *testing.T) {
	for dim := 2; dim <= 3; dim++ {
		for _, sigma := range []float64{0.11, 0.15, 0.19} {
			axis := kernel.Gaussian{Positions: []float64{0.5 + 1.0/16, 0.9}, Sigma: sigma, Amplitude: 1}
			p := testkit.Seed(0).Problem(slices.Repeat(kernel.Kernel{axis}, dim), 1, 0)
			space, c := p.Space(), model.Certificate{Q: make([]float64, p.Op.Len)}
			c.Q[0] = 10
			l, top := New(p, space, 1<<20), 0.0
			if err := l.Set(c, model.Never); err != nil {
				t.Fatal(err)
			}
			l.Doubtful(func(box tree.Box, bound float64) {
				if x := axis.Positions[0]; space.Contains(box, operator.Point{x, x, x}) {
					top = bound
				}
			})
			if l.Level() != 3 || top < 10 || top > 11.5 {
				t.Errorf("%dD, σ = %v: the bound at level %d is %v, for a peak of 10", dim, sigma, l.Level(), top)
			}
		}
	}
}

func TestNoiseIsClearedAndASourceIsASummit(t *testing.T) {
	r, sigma := testkit.Seed(1), 1.2
	p := r.Problem(testkit.Gaussian(sigma, 64, 64), 1, 0)
	c, at := model.Certificate{Q: r.Vector(p.Op.Len)}, operator.Point{0.3, 0.71}
	norm := math.Sqrt(math.Pi) * sigma
	for m, a := range testkit.Column(p.Op.Axes, at) {
		c.Q[m] = c.Q[m]/(5*norm) + 2*a/(norm*norm)
	}
	l := New(p, tree.NewSpace(p.Op.Scale[:2]), 1<<20)
	if err := l.Set(c, model.Never); err != nil {
		t.Fatal(err)
	}
	doubtful := 0
	var summits []operator.Point
	l.Doubtful(func(tree.Box, float64) { doubtful++ })
	l.Summits(1, func(x operator.Point, _ float64) { summits = append(summits, x) })
	if doubtful > l.Cells()/50 || len(summits) != 1 || p.Op.Distance(summits[0], at) > 0.8 {
		t.Errorf("%d of %d cells are doubtful, and the summits are %v", doubtful, l.Cells(), summits)
	}
}

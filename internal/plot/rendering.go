package plot

import (
	"math"
	"slices"

	"example.org/spikegrid/locate"
)

// bins along a rendering's longer side: about the dots that it is drawn on.
const bins = 1100

// Rendering is the super-resolved image of a stack. Each source adds a Gaussian of
// unit mass, as wide as its error. Its memory does not grow with their number.
type Rendering struct {
	raster
	frames, sources int
}

// NewRendering returns an empty image of the region that a frame's curves cover.
func NewRendering(frame *locate.Curves) *Rendering {
	r := extentOf(frame)
	longer := max(r.size[0], r.size[1])
	for d, n := range r.size {
		r.size[d] = max(1, bins*n/longer)
	}
	r.values = make([]float64, r.size[0]*r.size[1])
	return &Rendering{raster: r}
}

// Add adds the sources of one frame.
func (r *Rendering) Add(sources []locate.Source) {
	r.frames++
	r.sources += len(sources)
	for _, s := range sources {
		left, across := r.profile(s, 0)
		top, down := r.profile(s, 1)
		for j, wy := range down {
			for i, wx := range across {
				r.values[(top+j)*r.size[0]+left+i] += wx * wy
			}
		}
	}
}

// profile returns a source's share in each bin along an axis, from the bin first.
func (r *Rendering) profile(s locate.Source, d int) (first int, shares []float64) {
	// Narrower than a bin, a source's brightness would depend on where in the bin it falls.
	const narrowest, reach = 0.7, 3
	bin, n := (r.hi[d]-r.lo[d])/float64(r.size[d]), float64(r.size[d])
	centre, sigma := (s.Position[d]-r.lo[d])/bin, narrowest
	if s.PositionError != nil {
		sigma = max(sigma, s.PositionError[d]/bin)
	}
	from, to := min(max(centre-reach*sigma, 0), n), min(max(centre+reach*sigma, 0), n)
	for i := math.Floor(from); i < to; i++ {
		z := (i + 0.5 - centre) / sigma
		shares = append(shares, math.Exp(-z*z/2)/(sigma*math.Sqrt(2*math.Pi)))
	}
	return int(from), shares
}

// bright returns the value that is drawn white. One in 200 of the lit bins
// exceeds it, so that a bead which shines in every frame does not darken the rest.
func (r *Rendering) bright() float64 {
	lit := slices.DeleteFunc(slices.Clone(r.values), func(v float64) bool { return v == 0 })
	if len(lit) == 0 {
		return 1
	}
	slices.Sort(lit)
	return lit[len(lit)*199/200]
}

package blob

import (
	"math"
	"slices"

	"example.org/spikegrid/locate/internal/field"
)

// Ripples returns the factor on the variance under which a field's dips of about
// a width would be noise, or 1 if they are too few to be. Sources only point up,
// so dips that no peak nearby accounts for show smooth noise, or a background
// that is not followed.
func Ripples(f *field.Field, blobs []Blob, sigma float64) float64 {
	const (
		fewest, enough = 3, 64
		typicalDip     = 2.3 // deviations: the median of noise's deepest dips among their neighbours
	)
	var dips []Blob
	for _, b := range blobs {
		if b.Height < 0 && b.Sigma > sigma/2 && b.Sigma < 2*sigma {
			dips = append(dips, b)
		}
	}
	var scores []float64
	stride := max(len(dips)/enough, 1)
	for k := 0; k < len(dips); k += stride {
		if !slices.ContainsFunc(blobs, dips[k].isCausedBy) {
			scores = append(scores, -dips[k].Score)
		}
	}
	// Noise makes such a dip in one of some 6 places in a signal, and 20 in an image.
	places := float64(len(f.Values)) / math.Pow(2.5*sigma, float64(f.Dim))
	if float64(len(scores)*stride) < max(fewest, places/[...]float64{1: 15, 2: 60}[f.Dim]) {
		return 1
	}
	return math.Pow(field.Quantile(scores, 0.5)/typicalDip, 2)
}

// isCausedBy reports whether a dip may be the filter's lobe beside a peak, or the valley between two.
func (dip Blob) isCausedBy(peak Blob) bool {
	reach := 4 * max(dip.Sigma, peak.Sigma)
	return peak.Height > -dip.Height && math.Abs(peak.Position[0]-dip.Position[0]) < reach && math.Abs(peak.Position[1]-dip.Position[1]) < reach
}

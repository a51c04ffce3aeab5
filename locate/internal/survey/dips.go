package survey

import (
	"context"

	"example.org/spikegrid/locate/internal/blob"
	"example.org/spikegrid/locate/internal/field"
	"example.org/spikegrid/locate/internal/noise"
	"example.org/spikegrid/locate/internal/profile"
)

// Dips returns the samples of a frame's dips, if the survey met any. They are to
// be left out, or the background would sink into them and sources fill in the rest.
func (f *Findings) Dips(ctx context.Context, frame *field.Field) (samples []int) {
	if !f.HasDips {
		return nil
	}
	widest := widestDip * f.Rules.Typical[profile.Sigma]
	blobs, threshold := findBlobs(ctx, frame, f.Rules.Noise, widest)
	for _, dip := range blob.Dips(ctx, frame, blobs, clearDip*threshold) {
		if dip.Sigma <= widest {
			samples = append(samples, dip.Samples(frame)...)
		}
	}
	if len(samples) > len(frame.Values)/2 {
		return nil
	}
	return samples
}

// widestDip is in typical σ. A wider one is the background's.
const widestDip = 4

// clearDip raises the threshold for a dip, so that noise never makes one.
const clearDip = 1.5

// lessClear lowers a threshold for blobs, since a difference of blurs sees a source less clearly than a fit does.
const lessClear = 0.85

// findBlobs returns those of a frame that still holds its sources, and the threshold that they pass.
func findBlobs(ctx context.Context, f *field.Field, model noise.Model, widest float64) (blobs []blob.Blob, threshold float64) {
	threshold = lessClear * noise.Threshold(f, FallbackSigma, false)
	return blob.Find(ctx, f, blob.Search{
		Threshold: threshold, Widest: widest,
		Variance: func(i int, height float64) float64 { return model.Between(f.Values[i], height) },
	}), threshold
}

package loss

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestEachLossAgreesWithItsDerivativesAndItsConjugate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, entry := range Table {
		f := entry.New(0.7)
		for range 500 {
			y := float64(random.IntN(6))
			r, other := y-0.1-5*random.Float64(), y-0.1-5*random.Float64()
			const h = 1e-6
			p := f.Slope(y, r)
			slope := (f.Value(y, r+h) - f.Value(y, r-h)) / (2 * h)
			curvature := (f.Slope(y, r+h) - f.Slope(y, r-h)) / (2 * h)
			if math.Abs(slope-p) > 1e-5 || math.Abs(curvature-f.Curvature(y, r, 1e-9)) > 1e-4*(1+curvature) {
				t.Fatalf("%s at y=%v r=%v: derivatives %v and %v, by differences %v and %v", entry.Name, y, r, p, f.Curvature(y, r, 1e-9), slope, curvature)
			}
			// Fenchel and Young: equality at the slope, and an inequality everywhere else.
			if excess := f.Value(y, r) + f.Conjugate(y, p) - p*r; math.Abs(excess) > 1e-9 {
				t.Fatalf("%s at y=%v r=%v: the conjugate is off by %v", entry.Name, y, r, excess)
			}
			if p *= random.Float64(); f.Value(y, other)+f.Conjugate(y, p) < p*other-1e-12 {
				t.Fatalf("%s at y=%v: the conjugate at %v is too low for r=%v", entry.Name, y, p, other)
			}
			if radius := f.Radius(f.Value(y, r), 1); radius < math.Abs(r)*(1-1e-12) {
				t.Fatalf("%s at y=%v r=%v: radius %v", entry.Name, y, r, radius)
			}
		}
	}
}

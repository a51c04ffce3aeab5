package locate

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"example.org/spikegrid/input"
	"gonum.org/v1/gonum/stat"
)

// publicFrame reads one of the public files that docs/own-data.md credits. They are not ours to ship.
func publicFrame(t testing.TB, name string, columns ...string) *input.Frame {
	t.Helper()
	data, err := os.ReadFile("../../shared/data/" + name)
	if err != nil {
		t.Skipf("the public data are not beside the checkout: %v", err)
	}
	file, err := input.Open(bytes.NewReader(data), int64(len(data)), input.Options{Columns: columns})
	if err != nil {
		t.Fatal(err)
	}
	frame, err := file.Frame(0)
	if err != nil {
		t.Fatal(err)
	}
	return frame
}

func strongest(sources []Source) Source {
	return slices.MaxFunc(sources, func(a, b Source) int { return cmp.Compare(a.Weight, b.Weight) })
}

func TestTubulinsMatchTheirGroundTruth(t *testing.T) {
	var emitters []emitter
	ys := publicFrame(t, "tubulins1_00020.csv", "ynano").Values
	for i, x := range publicFrame(t, "tubulins1_00020.csv", "xnano").Values {
		emitters = append(emitters, emitter{x, ys[i], 1})
	}
	for _, sigma := range []float64{0.84, 0} {
		estimates, sources := mustLocate(t, publicFrame(t, "tubulins1_00020.tif"), Options{Sigma: sigma, PixelSize: 150})
		var s score
		s.add(emitters, sources, 250)
		t.Logf("σ %.3f: Jaccard %.3f (%g missed, %g false), RMSE %.1f nm", estimates.Sigma, s.jaccard(), s.misses, s.false, s.rmse())
		if s.jaccard() < 0.85 || s.rmse() > 25 {
			t.Error("want a Jaccard index of at least 0.85 and at most 25 nm")
		}
	}
}

func TestACrowdedFrameConverges(t *testing.T) {
	_, sources := mustLocate(t, publicFrame(t, "bundled_hd_00001.tif"), Options{Sigma: 1.1})
	if t.Logf("%d sources", len(sources)); len(sources) < 50 {
		t.Error("the eye alone finds 50")
	}
}

func TestMeasuredPeaksLieWhereOthersPutThem(t *testing.T) {
	_, sources := mustLocate(t, publicFrame(t, "Eckerle4.dat", "2", "1"), Options{Sigma: 4.089})
	t.Logf("Eckerle4: %.4f", strongest(sources).Position[0])
	expectNear(t, "Eckerle4's peak", strongest(sources).Position[0], 451.541, 0.2)
	_, sources = mustLocate(t, publicFrame(t, "nacl01.dat"), Options{})
	t.Logf("nacl01: %.4f", strongest(sources).Position[0])
	expectNear(t, "nacl01's main peak", strongest(sources).Position[0], 24.722, 0.01)
}

func TestLactoseWeightsFollowTheConcentration(t *testing.T) {
	concentrations := []float64{0.5, 2, 4, 8}
	weights := make([]float64, len(concentrations))
	for i, c := range concentrations {
		_, sources := mustLocate(t, publicFrame(t, "lactose_mM_"+strconv.FormatFloat(c, 'g', -1, 64)+".csv"), Options{})
		for _, s := range sources {
			if math.Abs(s.Position[0]-13.73) < 0.6 {
				weights[i] += s.Weight
			}
		}
	}
	r := stat.Correlation(concentrations, weights, nil)
	if t.Logf("r² = %.5f", r*r); !(r*r >= 0.99) {
		t.Error("want at least 0.99")
	}
}

func BenchmarkPublicImages(b *testing.B) {
	for _, c := range []struct {
		name  string
		sigma float64
	}{{"tubulins1_00020", 0.84}, {"bundled_hd_00001", 1.1}} {
		b.Run(c.name, func(b *testing.B) {
			frame := publicFrame(b, c.name+".tif")
			for b.Loop() {
				mustLocate(b, frame, Options{Sigma: c.sigma})
			}
		})
	}
}

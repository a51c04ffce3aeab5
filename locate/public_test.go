package locate

import (
	"bytes"
	"cmp"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.org/spikegrid/input"
	"gonum.org/v1/gonum/stat"
)

// sharedFile reads a file beside the checkout: one of the public ones that
// docs/locate.md credits, which are not ours to ship, or a simulated one.
func sharedFile(t testing.TB, name string) []byte {
	t.Helper()
	if testing.Short() && strings.HasPrefix(name, "data/") {
		t.Skip("the public files take seconds")
	}
	data, err := os.ReadFile("../../shared/" + name)
	if err != nil {
		t.Skipf("the data are not beside the checkout: %v", err)
	}
	return data
}

func openShared(t testing.TB, name string, columns ...string) *input.File {
	t.Helper()
	data := sharedFile(t, name)
	file, err := input.Open(bytes.NewReader(data), int64(len(data)), input.Options{Columns: columns})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// sharedRows returns the rows of a table that hold only numbers.
func sharedRows(t testing.TB, name string) (rows [][]float64) {
	t.Helper()
lines:
	for line := range strings.Lines(string(sharedFile(t, name))) {
		var row []float64
		for word := range strings.FieldsSeq(strings.ReplaceAll(line, ",", " ")) {
			v, err := strconv.ParseFloat(word, 64)
			if err != nil {
				continue lines
			}
			row = append(row, v)
		}
		if row != nil {
			rows = append(rows, row)
		}
	}
	return rows
}

// scoreFrames scores a stack against rows of frame, x and y.
func scoreFrames(reports []*Report, truth [][]float64, radius float64) (s score) {
	for k, report := range reports {
		var emitters []emitter
		for _, row := range truth {
			if int(row[0]) == k+1 {
				emitters = append(emitters, emitter{x: row[1], y: row[2], height: 1})
			}
		}
		s.add(emitters, report.Sources, radius)
	}
	return s
}

func sharedSources(t testing.TB, name string, options Options, columns ...string) []Source {
	t.Helper()
	return mustLocateAll(t, openShared(t, name, columns...), options)[0].Sources
}

func strongest(sources []Source) Source {
	return slices.MaxFunc(sources, func(a, b Source) int { return cmp.Compare(a.Weight, b.Weight) })
}

func TestSharedSignalsGiveTheirLines(t *testing.T) {
	for _, c := range []struct {
		name, loss string
		from       float64
		outliers   int
	}{
		{name: "unequal-widths"}, {name: "tailing"}, {name: "wide-range"}, {name: "decaying-counts"},
		{name: "decaying-counts", loss: "poisson"}, {name: "filter-edge", from: 400}, {name: "cosmic-rays", outliers: 3},
	} {
		var want []line
		for _, row := range sharedRows(t, "inputs/"+c.name+".truth.csv") {
			want = append(want, line{summit: row[0], height: row[1], area: row[2]})
		}
		report := mustLocateAll(t, openShared(t, "inputs/"+c.name+".csv"), Options{Loss: c.loss})[0]
		if fault := linesFault(report.Sources, want, c.from); fault != "" || len(report.Outliers) != c.outliers {
			t.Errorf("%s %s: %s; outliers %v", c.name, c.loss, fault, report.Outliers)
		}
	}
	sources := sharedSources(t, "inputs/one-line.jdx", Options{})
	expectEmitters(t, sources, []emitter{{x: 203, height: 100}}, 0.1, 0.01)
}

func TestSharedImagesGiveTheirSpots(t *testing.T) {
	for name, outliers := range map[string]int{"elliptic": 0, "astigmatic": 0, "two-sizes": 0, "bright-bead": 0, "hot-pixels": 8, "sparse": 0} {
		reports := mustLocateAll(t, openShared(t, "inputs/"+name+".tif"), Options{})
		if s := scoreFrames(reports, sharedRows(t, "inputs/"+name+".truth.csv"), 1); s.jaccard() < 1 {
			t.Errorf("%s: %v", name, s)
		}
		for _, report := range reports {
			if len(report.Outliers) != outliers || report.Fit.Warning != "" {
				t.Errorf("%s: outliers %v, warning %q", name, report.Outliers, report.Fit.Warning)
			}
		}
	}
	for k, channel := range openShared(t, "inputs/two-channels.ome.tif").ByChannel() {
		want := []emitter{{x: 10.3, y: 12.6, sigma: [2]float64{1.1}}, {x: 21.7, y: 18.2, sigma: [2]float64{2}}}[k]
		for _, report := range mustLocateAll(t, channel, Options{}) {
			if s := report.Sources; len(s) != 1 || want.distanceTo(s[0]) > 0.3 || math.Abs(s[0].Sigma[0]/want.sigma[0]-1) > 0.1 {
				t.Errorf("channel %d: found %v", k+1, s)
			}
		}
	}
}

func TestPublicStacksMatchTheirGroundTruth(t *testing.T) {
	for name, least := range map[string]float64{"dense_tubes": 0.62, "dense_uniform": 0.85} {
		reports := mustLocateAll(t, openShared(t, "data/"+name+".tif"), Options{PixelSize: 100})
		s := scoreFrames(reports, sharedRows(t, "data/"+name+".csv"), 100)
		if t.Logf("%s: %v", name, s); s.jaccard() < least {
			t.Errorf("%s: want a Jaccard index of at least %g", name, least)
		}
	}
}

func TestPublicTubulinsMatchTheirGroundTruth(t *testing.T) {
	var truth [][]float64
	for _, row := range sharedRows(t, "data/tubulins1_00020.csv") {
		truth = append(truth, []float64{1, row[2], row[3]})
	}
	for _, sigma := range []float64{0, 0.84} {
		s := scoreFrames(mustLocateAll(t, openShared(t, "data/tubulins1_00020.tif"), Options{Sigma: sigma, PixelSize: 150}), truth, 100)
		if t.Logf("σ %g: %v", sigma, s); s.jaccard() < 0.88 || s.rmse() > 25 {
			t.Error("want a Jaccard index of at least 0.88 and at most 25 nm")
		}
	}
}

func TestPublicMovieOfMostlyBlankFrames(t *testing.T) {
	s := scoreFrames(mustLocateAll(t, openShared(t, "data/blinking.tif"), Options{}), sharedRows(t, "data/blinking.csv"), 1)
	if t.Log(s); s.misses > 0 || s.false > 2 {
		t.Error("want Picasso's 30, and at most 2 more")
	}
}

func TestPublicStarsAndGalaxies(t *testing.T) {
	var truth [][]float64
	for _, row := range sharedRows(t, "data/stars.cat") {
		truth = append(truth, []float64{1, row[3] - 0.5, row[4] - 0.5})
	}
	s := scoreFrames(mustLocateAll(t, openShared(t, "data/stars.fits"), Options{}), truth, 1.5)
	if t.Log(s); s.hits < 40 {
		t.Error("want at least 40 of SExtractor's 65")
	}
}

func TestPublicCrowdedFrameConverges(t *testing.T) {
	sources := sharedSources(t, "data/bundled_hd_00001.tif", Options{Sigma: 1.1})
	if t.Logf("%d sources", len(sources)); len(sources) < 50 {
		t.Error("the eye alone finds 50")
	}
}

func TestPublicPeaksLieWhereOthersPutThem(t *testing.T) {
	for name, want := range map[string][][2]float64{
		"Gauss1.dat": {{67.481, 16.355}, {178.998, 13.003}}, "Gauss2.dat": {{107.031, 16.673}, {153.270, 13.807}}, "Eckerle4.dat": {{451.541, 4.089}},
	} {
		sources := sharedSources(t, "data/"+name, Options{}, "2", "1")
		if len(sources) != len(want) {
			t.Fatalf("%s: found %v", name, sources)
		}
		for k, s := range sources {
			t.Logf("%s: centre %.3f, σ %.3f", name, s.Position[0], s.Sigma[0])
			expectNear(t, name+"'s centre", s.Position[0], want[k][0], 0.5)
			expectNear(t, name+"'s σ", s.Sigma[0], want[k][1], 0.05*want[k][1])
		}
	}
	expectNear(t, "nacl01's main peak", strongest(sharedSources(t, "data/nacl01.dat", Options{})).Position[0], 24.722, 0.01)
}

func TestPublicLactoseAreasFollowTheConcentration(t *testing.T) {
	concentrations := []float64{0.5, 2, 4, 8}
	var areas []float64
	for _, c := range concentrations {
		sources := sharedSources(t, "data/lactose_mM_"+strconv.FormatFloat(c, 'g', -1, 64)+".csv", Options{})
		if areas = append(areas, strongest(sources).Area); len(sources) != 1 {
			t.Errorf("%g mM: %d peaks", c, len(sources))
		}
	}
	r := stat.Correlation(concentrations, areas, nil)
	if t.Logf("r² = %.5f", r*r); !(r*r >= 0.999) {
		t.Error("want at least 0.999")
	}
}

func TestPublicPolystyreneHasItsBands(t *testing.T) {
	var bands []emitter
	for _, x := range []float64{620.9, 795.8, 1001.4, 1031.8, 1155.3, 1450.5, 1583.1, 1602.3, 2852.4, 2904.5, 3054.3} {
		bands = append(bands, emitter{x: x, height: 1})
	}
	for name, columns := range map[string][]string{"PS_witec.txt": nil, "PS_bwtek.txt": {"Raman Shift", "Dark Subtracted #1"}} {
		sources := sharedSources(t, "data/"+name, Options{}, columns...)
		var s score
		s.add(bands, sources, 8)
		if t.Logf("%s: %g bands among %d sources", name, s.hits, len(sources)); s.hits < 10 || len(sources) > 40 {
			t.Errorf("%s: want at least 10 among at most 40", name)
		}
	}
}

func TestPublicGammaSpectrumHasItsRegions(t *testing.T) {
	sources, found := sharedSources(t, "data/pottery.Spe", Options{}), 0
	for _, region := range [][2]float64{
		{647, 685}, {1321, 1357}, {1871, 1898}, {3263, 3352}, {4252, 4272}, {4338, 4372}, {4848, 4892}, {5249, 5306},
		{5921, 5973}, {6074, 6096}, {6123, 6152}, {6409, 6427}, {7277, 7309}, {7683, 7733}, {7968, 8017},
	} {
		if slices.ContainsFunc(sources, func(s Source) bool { return region[0] <= s.Position[0] && s.Position[0] <= region[1] }) {
			found++
		}
	}
	if t.Logf("%d regions among %d sources", found, len(sources)); found < 14 {
		t.Error("want 14 of the 15")
	}
}

package locate

// Each kind of data here once got a wrong answer. Every seed draws its own size,
// scale, offset and noise as well as its sources.

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var seeds = flag.Int("seeds", 2, "seeds of each kind of data; the docs quote 20")

func between(r *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*r.Float64() }

// inRow places n lines along a signal, each in the middle part of its own stretch.
func inRow(r *rand.Rand, n int, from, to float64, draw func(k int) emitter) (emitters []emitter) {
	for k := range n {
		e := draw(k)
		e.x = from + (to-from)*(float64(k)+between(r, 0.35, 0.65))/float64(n)
		emitters = append(emitters, e)
	}
	return emitters
}

// signalKind is a drawn signal, with what is expected beside its lines.
type signalKind struct {
	experiment
	spikes  int
	from    float64 // what is reported below it is free
	options Options
}

func decayingCounts(r *rand.Rand) signalKind {
	n, top, length := between(r, 800, 1400), between(r, 100, 400), between(r, 70, 130)
	return signalKind{experiment: experiment{
		size: []int{int(n)}, sigma: between(r, 2.5, 4), photons: true, ground: func(x, _ float64) float64 { return top * math.Exp(-x/length) },
		emitters: inRow(r, 3, 0, 0.7*n, func(k int) emitter { return emitter{height: between(r, 0.9, 1.1) * []float64{1000, 500, 200}[k]} }),
	}}
}

// fewAndWide is the kind that falls short: its data hardly tell the lines' wings from the background.
const fewAndWide = "two wide lines on a decay"

var signalKinds = map[string]func(r *rand.Rand) signalKind{
	"unequal widths": func(r *rand.Rand) signalKind {
		n := between(r, 600, 2500)
		return signalKind{experiment: experiment{size: []int{int(n)}, noise: between(r, 0.02, 0.1), emitters: inRow(r, 8, 0.08*n, 0.92*n, func(int) emitter {
			return emitter{height: between(r, 4, 12), sigma: [2]float64{between(r, 0.3, 1) * n / 50}}
		})}}
	},
	"tailing": func(r *rand.Rand) signalKind {
		n, ratio := between(r, 800, 2000), between(r, 0.7, 2)
		return signalKind{experiment: experiment{size: []int{int(n)}, noise: between(r, 0.5, 3), ground: level(20), emitters: inRow(r, 3, 0.05*n, 0.85*n, func(k int) emitter {
			sigma := (0.1 + 0.04*float64(k)) * n / 20
			return emitter{height: between(r, 400, 1300), sigma: [2]float64{sigma}, tail: ratio * sigma}
		})}}
	},
	"wide range": func(r *rand.Rand) signalKind {
		n := between(r, 1000, 2500)
		return signalKind{experiment: experiment{
			size: []int{int(n)}, sigma: between(r, 5, 12), noise: 0.2, ground: func(x, _ float64) float64 { return -50 - 10*x/n },
			emitters: inRow(r, 2, 0, 0.8*n, func(k int) emitter { return emitter{height: between(r, 0.9, 1.1) * []float64{1e4, 10}[k]} }),
		}}
	},
	"decaying counts": decayingCounts,
	"decaying counts, poisson": func(r *rand.Rand) signalKind {
		kind := decayingCounts(r)
		kind.options.Loss = "poisson"
		return kind
	},
	"filter edge": func(r *rand.Rand) signalKind {
		top, edge, steep, length := between(r, 3000, 12000), between(r, 20, 40), between(r, 1.5, 4), between(r, 10, 20)
		ground := func(x, _ float64) float64 { return 100 + top*math.Exp((edge-x)/length)/(1+math.Exp((edge-x)/steep)) }
		return signalKind{from: 150, experiment: experiment{size: []int{950}, sigma: between(r, 1.8, 3), noise: 3, ground: ground,
			emitters: inRow(r, 3, 170, 800, func(k int) emitter { return emitter{height: between(r, 0.9, 1.1) * []float64{300, 3000, 200}[k]} })}}
	},
	"cosmic rays": func(r *rand.Rand) signalKind {
		n := between(r, 700, 1500)
		return signalKind{spikes: 3, experiment: experiment{size: []int{int(n)}, sigma: between(r, 2, 5), noise: 5, ground: level(100),
			emitters: inRow(r, 3, 0, n, func(int) emitter { return emitter{height: between(r, 200, 500)} })}}
	},
	"Lorentzian wings": func(r *rand.Rand) signalKind {
		n := between(r, 600, 1200)
		return signalKind{experiment: experiment{size: []int{int(n)}, mix: min(between(r, 0.3, 1.3), 1), noise: 1, ground: level(30),
			emitters: inRow(r, 5, 0, n, func(int) emitter { return emitter{height: between(r, 100, 600), sigma: [2]float64{between(r, 2, 5)}} })}}
	},
	fewAndWide: func(r *rand.Rand) signalKind {
		first := between(r, 65, 110)
		return signalKind{experiment: experiment{size: []int{250}, noise: 2.5, ground: func(x, _ float64) float64 { return 100 * math.Exp(-0.011*x) },
			emitters: []emitter{{x: first, height: 100, sigma: [2]float64{16.5}}, {x: first + between(r, 45, 90), height: 72, sigma: [2]float64{13.5}}}}}
	},
	"widths tenfold apart": func(r *rand.Rand) signalKind {
		phase := between(r, 0, 6)
		return signalKind{experiment: experiment{size: []int{3000}, noise: 1.5, ground: func(x, _ float64) float64 { return 5 * math.Sin(phase+x/500) },
			emitters: inRow(r, 4, 0, 3000, func(k int) emitter { return emitter{height: 100, sigma: [2]float64{[]float64{2, 6, 20, 12}[k]}} })}}
	},
	"a shoulder": func(r *rand.Rand) signalKind {
		sigma := between(r, 3, 10)
		return signalKind{experiment: experiment{size: []int{int(60 * sigma)}, sigma: sigma, noise: 0.2, ground: level(5),
			emitters: []emitter{{x: 25 * sigma, height: 100}, {x: between(r, 27.5, 28.5) * sigma, height: between(r, 15, 50)}}}}
	},
	"narrow lines on a broad one": func(r *rand.Rand) signalKind {
		emitters := inRow(r, 4, 100, 900, func(int) emitter { return emitter{height: between(r, 40, 100)} })
		emitters = append(emitters, emitter{x: between(r, 470, 530), height: 60, sigma: [2]float64{between(r, 15, 25)}})
		return signalKind{experiment: experiment{size: []int{1000}, sigma: 3, noise: 1, ground: level(10), emitters: emitters}}
	},
}

// runSeeds wants no fault in 19 of 20 seeds, or in 3 of 4 of the kind that is known to fall short.
func runSeeds(t *testing.T, name string, fault func(t *testing.T, r *rand.Rand) string) {
	t.Run(name, func(t *testing.T) {
		wrong := 0
		for seed := range *seeds {
			if fault := fault(t, random(seed)); fault != "" {
				wrong++
				t.Logf("seed %d: %s", seed, fault)
			}
		}
		if t.Logf("right in %d of %d", *seeds-wrong, *seeds); wrong > *seeds/20 && (name != fewAndWide || wrong > *seeds/4) {
			t.Fail()
		}
	})
}

func TestEachKindOfSignal(t *testing.T) {
	for name, draw := range signalKinds {
		runSeeds(t, name, func(t *testing.T, r *rand.Rand) string {
			kind := draw(r)
			frame, lines := kind.frame(r), kind.lines()
			for _, i := range r.Perm(len(frame.Values))[:kind.spikes] {
				frame.Values[i] += between(r, 500, 5000)
			}
			// Other units for x, and unless they are counts for y.
			step, origin, scale, offset := math.Pow(10, between(r, -3, 2)), between(r, -100, 1000), 1.0, 0.0
			if !kind.photons {
				scale = math.Pow(10, between(r, -6, 6))
				offset = scale * between(r, -1000, 1000)
			}
			for i, v := range frame.Values {
				frame.X, frame.Values[i] = append(frame.X, origin+step*float64(i)), offset+scale*v
			}
			for k, l := range lines {
				lines[k] = line{origin + step*l.summit, scale * l.height, scale * step * l.area}
			}
			report := mustLocateAll(t, Frames{frame}, kind.options)[0]
			if len(report.Outliers) != kind.spikes {
				return fmt.Sprintf("%d outliers", len(report.Outliers))
			}
			from := math.Inf(-1)
			if kind.from > 0 {
				from = origin + step*kind.from
			}
			return linesFault(report.Sources, lines, from)
		})
	}
}

// onLattice returns a camera's frame with spots on some points of a lattice, each moved by up to a pixel.
func onLattice(r *rand.Rand, side, count int, sigma float64, draw func(k int, e *emitter)) experiment {
	const pitch = 16
	e := experiment{size: []int{side * pitch, side * pitch}, sigma: sigma, camera: true, ground: level(between(r, 10, 40))}
	for k, place := range r.Perm(side * side)[:count] {
		s := emitter{x: pitch*float64(place%side) + between(r, 7, 9), y: pitch*float64(place/side) + between(r, 7, 9), height: between(r, 100, 400)}
		draw(k, &s)
		e.emitters = append(e.emitters, s)
	}
	return e
}

var imageKinds = map[string]func(r *rand.Rand, k int, e *emitter, sigma float64){
	"elliptic": func(_ *rand.Rand, _ int, e *emitter, sigma float64) {
		e.height, e.sigma = 10*e.height, [2]float64{1.1 * sigma, sigma}
	},
	"astigmatic": func(r *rand.Rand, _ int, e *emitter, sigma float64) {
		stretch := math.Pow(1.5, between(r, -1, 1))
		e.sigma = [2]float64{sigma * stretch, sigma / stretch}
	},
	"two sizes": func(r *rand.Rand, _ int, e *emitter, sigma float64) { e.sigma[0] = sigma * float64(1+r.IntN(2)) },
	"bright bead": func(_ *rand.Rand, k int, e *emitter, _ float64) {
		if k == 0 {
			e.height = 300 * 200
		}
	},
}

func spotsFault(e experiment, sources []Source) string {
	var s score
	if s.add(e.emitters, sources, 1); s.jaccard() < 1 {
		return s.String()
	}
	return ""
}

func TestEachKindOfImage(t *testing.T) {
	for name, shape := range imageKinds {
		runSeeds(t, name, func(t *testing.T, r *rand.Rand) string {
			side, sigma := 4+r.IntN(3), between(r, 1, 1.4)
			e := onLattice(r, side, side*side, sigma, func(k int, e *emitter) { shape(r, k, e, sigma) })
			frame := e.frame(r)
			_, sources := mustLocate(t, frame, Options{})
			return spotsFault(e, sources)
		})
	}
	runSeeds(t, "hot pixels", func(t *testing.T, r *rand.Rand) string {
		hot, sigma := map[int]float64{}, between(r, 1, 1.5)
		for _, i := range r.Perm(64 * 64)[:8] {
			hot[i] = math.Round(between(r, 200, 3000))
		}
		var experiments []experiment
		var frames Frames
		for range 10 {
			e := onLattice(r, 4, 6, sigma, func(int, *emitter) {})
			e.ground = level(20)
			frame := e.frame(r)
			for i, excess := range hot {
				frame.Values[i] += excess
			}
			experiments, frames = append(experiments, e), append(frames, frame)
		}
		for k, report := range mustLocateAll(t, frames, Options{}) {
			if fault := spotsFault(experiments[k], report.Sources); fault != "" {
				return fmt.Sprintf("frame %d: %s", k, fault)
			}
			if slices.ContainsFunc(report.Outliers, func(o Outlier) bool { return hot[int(o.Position[1])*64+int(o.Position[0])] == 0 }) || len(report.Outliers) < 7 {
				return fmt.Sprintf("frame %d: outliers %v", k, report.Outliers)
			}
		}
		return ""
	})
}

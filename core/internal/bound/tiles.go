package bound

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// tileWidth is the least edge of a tile, in units of the kernel's scale.
const tileWidth = 4

// leak is the share of any move of q that every tile counts, if the kernel's far
// samples are summed in groups. It is about their share of a column's norm.
const leak = 0.005

// tiles divides the domain into the boxes of one level, to measure how far q has
// moved among the samples that each one sees. Cells larger than a tile use one
// more slot, the last, which sees all samples.
type tiles struct {
	space   *tree.Space
	level   int32
	size    [3]int
	grouped bool
	axes    int         // of the domain or of the samples, whichever are more
	windows [3][][2]int // by axis and tile
	buffers [2][]float64
}

func newTiles(p *model.Problem, space *tree.Space) tiles {
	t := tiles{space: space, size: p.Op.Size, grouped: p.Op.Grouped(), axes: max(p.Op.Dim, p.Op.Rank)}
	if p.Local() {
		limit := min(math.Pow(float64(p.Op.Len), 1/float64(p.Op.Rank)), 1<<16) // or setting up would need a poll
		t.level = int32(max(0, math.Log2(min(1/(tileWidth*p.Op.Wingspan()*slices.Min(p.Op.Widest[:p.Op.Rank])), limit))))
	}
	for d := range t.windows {
		count := 1
		if d < p.Op.Rank {
			count <<= space.Halvings(d, t.level)
		}
		t.windows[d] = make([][2]int, count)
		for i := range count {
			first, end := p.Op.Slab(d, float64(i)/float64(count), float64(i+1)/float64(count))
			t.windows[d][i] = [2]int{first, end}
		}
	}
	return t
}

func (t *tiles) slots() int { return len(t.windows[0])*len(t.windows[1])*len(t.windows[2]) + 1 }

// slot returns the slot that watches over a box.
func (t *tiles) slot(box tree.Box) int {
	if t.level == 0 {
		return 0
	}
	return t.find(box)
}

func (t *tiles) find(box tree.Box) int {
	if box.Level < t.level {
		return t.slots() - 1
	}
	index := 0
	for d := t.space.Dim - 1; d >= 0; d-- {
		count := len(t.windows[d])
		index = index*count + int(t.space.Interval(box, d).Lo*float64(count))
	}
	return index
}

// advance adds ‖after − before‖₂, as each slot sees it, to that slot's odometer,
// rounding up. It sums the squares over one axis at a time.
func (t *tiles) advance(odometers, before, after []float64) {
	from, to := append(t.buffers[0][:0], after...), t.buffers[1]
	total := 0.0
	for m, v := range before {
		change := from[m] - v
		from[m] = change * change
		total += change * change
	}
	inner, outer := 1, len(from)
	for d := range t.axes {
		outer /= t.size[d]
		count := len(t.windows[d])
		to = vec.Zeros(to, outer*count*inner)
		for o := range outer {
			for i, w := range t.windows[d] {
				sumRuns(to[(o*count+i)*inner:][:inner], from[(o*t.size[d]+w[0])*inner:(o*t.size[d]+w[1])*inner])
			}
		}
		from, to, inner = to, from, inner*count
	}
	from = append(from, total)
	far := 0.0
	if t.grouped {
		far = leak * math.Sqrt(total)
	}
	for slot, square := range from {
		if square+far != 0 {
			odometers[slot] = (odometers[slot] + (math.Sqrt(square)+far)*(1+1e-8)) * (1 + 8*vec.Epsilon)
		}
	}
	if t.axes%2 == 1 {
		from, to = to, from
	}
	t.buffers = [2][]float64{from, to}
}

// sumRuns adds up the consecutive runs of src that are as long as dst.
func sumRuns(dst, src []float64) {
	if len(dst) == 1 {
		sum := 0.0
		for _, v := range src {
			sum += v
		}
		dst[0] = sum
		return
	}
	for ; len(src) > 0; src = src[len(dst):] {
		vec.AddScaled(dst, 1, src[:len(dst)])
	}
}

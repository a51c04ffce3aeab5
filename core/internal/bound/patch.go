package bound

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// A Taylor polynomial's error falls with the fifth power of the edge, and the
// margin of a cell near a source only with the second. So the polynomial of a
// larger box, a patch, bounds a small cell as well as its own would, and
// moving it to the cell costs a fraction of a sum over samples.

// patchError is the share of η's variation over a cell that its patch's remainder may be.
const patchError = 2e-3

const deepest = 48 // no box has a higher level

// generalPatchError is that share for a general kernel, whose sums cost ten times as much.
// It is a share of a cell's distance from 1, if that is more.
const generalPatchError = 0.05

type patches struct {
	share float64        // patchError, or generalPatchError
	fifth float64        // about the remainder of one function, per unit of its size, on a patch as wide as two scales
	level [deepest]int32 // of the patch for a box of each level; 0 for none

	// The boxes to contract: cells in their own right, and patches.
	boxes []tree.Box
	spans []span

	// The cells in patches. Those of one patch are linked, from the last.
	next    []int32
	refused []int32
	moved   [order + 1]sums

	// A general kernel's patches are kept until q changes: each serves two or three levels of a search.
	kept  map[tree.Box]keptPatch
	terms []sums
}

type keptPatch struct {
	at int // in terms
	margins
}

// mostKept limits their terms to about 13 MB.
const mostKept = 1 << 16

type span struct {
	cell  int32 // the cell itself, or the last in the patch
	patch bool
}

// plan picks for each level the coarsest patch that should do, given about the
// sum of the absolute values of η's terms. It only guesses; each cell checks.
func (p *patches) plan(size, scale float64) {
	level, wide := int32(2), 0.125/scale // the half-edge of a patch of that level, over the scale
	own := 0.5 / scale
	p.forget()
	for l := range int32(deepest) {
		for level < deepest && p.fifth*size*wide*wide*wide*wide*wide > p.share*own*own {
			level, wide = level+1, wide/2
		}
		if p.level[l] = 0; level < l {
			p.level[l] = level
		}
		own /= 2
	}
}

func (p *patches) forget() {
	clear(p.kept)
	p.terms = p.terms[:0]
}

// expandPatches is expandAll for the listed boxes, but for the patches that are kept.
func (f *Field) expandPatches(poll model.Poll, use func(k int, s []sums, m margins)) error {
	p := &f.patches
	if f.expander == nil {
		return f.expandAll(p.boxes, poll, use)
	}
	if p.kept == nil {
		p.kept = map[tree.Box]keptPatch{}
	}
	n, planes := 0, f.planes()
	for k, box := range p.boxes {
		if kept, ok := p.kept[box]; ok && p.spans[k].patch {
			use(k, p.terms[kept.at:][:planes], kept.margins)
		} else {
			p.boxes[n], p.spans[n] = box, p.spans[k]
			n++
		}
	}
	return f.expandAll(p.boxes[:n], poll, func(k int, s []sums, m margins) {
		if p.spans[k].patch {
			if len(p.terms) > mostKept {
				p.forget()
			}
			p.kept[p.boxes[k]], p.terms = keptPatch{len(p.terms), m}, append(p.terms, s...)
		}
		use(k, s, m)
	})
}

func (f *Field) judgeInPatches(boxes []tree.Box, poll model.Poll, report func(int, Verdict)) error {
	p := &f.patches
	n := len(boxes)
	p.boxes, p.spans, p.next, p.refused = slices.Grow(p.boxes[:0], n), slices.Grow(p.spans[:0], n), slices.Grow(p.next[:0], n), p.refused[:0]
	var open [deepest]int32 // by level: the latest patch + 1
	for i := range boxes {
		box := &boxes[i]
		p.next = append(p.next, -1)
		level := p.level[box.Level]
		if f.expander != nil {
			level = f.generalPatch(box)
		}
		if level == 0 {
			p.boxes, p.spans = append(p.boxes, *box), append(p.spans, span{cell: int32(i)})
			continue
		}
		if k := open[level] - 1; k >= 0 && f.space.Holds(&p.boxes[k], box) {
			p.next[i], p.spans[k].cell = p.spans[k].cell, int32(i)
			continue
		}
		p.boxes, p.spans = append(p.boxes, f.space.Ancestor(*box, level)), append(p.spans, span{int32(i), true})
		open[level] = int32(len(p.boxes))
	}
	err := f.expandPatches(poll, func(k int, s []sums, m margins) {
		if !p.spans[k].patch {
			report(int(p.spans[k].cell), f.verdict(s, &m))
			return
		}
		m.blur = m.remainder // the patch's centre is not the cell's
		for i := p.spans[k].cell; i >= 0; i = p.next[i] {
			moved := p.moved[:len(s)]
			f.move(moved, s, &p.boxes[k], &boxes[i])
			c := &moved[0].terms
			variation := math.Abs(c[0][2]) + math.Abs(c[2][0]) + math.Abs(c[0][1]) + math.Abs(c[1][0])
			if f.expander != nil {
				variation = vec.Max(variation, math.Abs(1-f.problem.Height(c[0][0]+f.offset)))
			}
			if m.remainder <= p.share*variation {
				report(int(i), f.verdict(moved, &m))
			} else {
				p.refused = append(p.refused, i)
			}
		}
	})
	if err != nil || len(p.refused) == 0 {
		return err
	}
	p.boxes = p.boxes[:0]
	for _, i := range p.refused {
		p.boxes = append(p.boxes, boxes[i])
	}
	return f.expandAll(p.boxes, poll, func(k int, s []sums, m margins) { report(int(p.refused[k]), f.verdict(s, &m)) })
}

// move sets dst to a patch's polynomial in the variables of a cell inside it.
// The centres and ratios are dyadic, so only the few sums below are rounded.
func (f *Field) move(dst, src []sums, patch, cell *tree.Box) {
	var centre, ratio [3]float64
	for d := range f.space.Dim {
		intervals := f.space.Axes[d].Intervals
		outer, inner := &intervals[patch.Intervals[d]], &intervals[cell.Intervals[d]]
		inverse := 1 / (outer.Hi - outer.Lo)
		centre[d], ratio[d] = (inner.Lo-outer.Lo+inner.Hi-outer.Hi)*inverse, (inner.Hi-inner.Lo)*inverse
	}
	if len(src) == 1 {
		movePlane(&dst[0], &src[0], &centre, &ratio)
		return
	}
	// In a volume, the terms above the fourth order belong to the remainder.
	clear(dst)
	for j := range order + 1 {
		for i := range order + 1 - j {
			var line [order + 1]float64
			top := order - i - j
			for k := range top + 1 {
				line[k] = src[k].terms[j][i]
			}
			power := 1.0
			for k := range top + 1 {
				for l := top - 1; l >= k; l-- {
					line[l] += centre[2] * line[l+1]
				}
				dst[k].terms[j][i], power = line[k]*power, power*ratio[2]
			}
		}
	}
	for k := range dst {
		movePlane(&dst[k], &dst[k], &centre, &ratio)
	}
}

// movePlane is a tuned loop, written out: it substitutes centre + ratio·u for
// each of two variables, by Horner's rule applied over and over.
func movePlane(dst, src *sums, centre, ratio *[3]float64) {
	s, t := &src.terms, &dst.terms
	x, r := centre[0], ratio[0]
	r2 := r * r
	t[0][0], t[0][1], t[0][2], t[0][3], t[0][4] = moveQuartic(s[0][0], s[0][1], s[0][2], s[0][3], s[0][4], x, r, r2)
	t[1][0], t[1][1], t[1][2], t[1][3] = moveCubic(s[1][0], s[1][1], s[1][2], s[1][3], x, r, r2)
	t[2][0], t[2][1], t[2][2] = s[2][0]+x*(s[2][1]+x*s[2][2]), (s[2][1]+2*x*s[2][2])*r, s[2][2]*r2
	t[3][0], t[3][1], t[4][0] = s[3][0]+x*s[3][1], s[3][1]*r, s[4][0]

	x, r = centre[1], ratio[1]
	r2 = r * r
	t[0][0], t[1][0], t[2][0], t[3][0], t[4][0] = moveQuartic(t[0][0], t[1][0], t[2][0], t[3][0], t[4][0], x, r, r2)
	t[0][1], t[1][1], t[2][1], t[3][1] = moveCubic(t[0][1], t[1][1], t[2][1], t[3][1], x, r, r2)
	t[0][2], t[1][2], t[2][2] = t[0][2]+x*(t[1][2]+x*t[2][2]), (t[1][2]+2*x*t[2][2])*r, t[2][2]*r2
	t[0][3], t[1][3] = t[0][3]+x*t[1][3], t[1][3]*r
}

func moveQuartic(a, b, c, d, e, x, r, r2 float64) (_, _, _, _, _ float64) {
	ex := e * x
	return a + x*(b+x*(c+x*(d+ex))), (b + x*(2*c+x*(3*d+4*ex))) * r, (c + x*(3*d+6*ex)) * r2, (d + 4*ex) * r2 * r, e * r2 * r2
}

func moveCubic(a, b, c, d, x, r, r2 float64) (_, _, _, _ float64) {
	dx := d * x
	return a + x*(b+x*(c+dx)), (b + x*(2*c+3*dx)) * r, (c + 3*dx) * r2, d * r2 * r
}

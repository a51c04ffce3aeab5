package bound

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
	"example.org/spikegrid/core/internal/vec"
)

// Summit is the outcome of a branch and bound.
type Summit struct {
	Ceiling float64  // proven for the height over the boxes; at least 1, tail included
	Best    tree.Box // the box in which the greatest height was seen
}

// Search says how far a branch and bound goes.
type Search struct {
	// A box is split while its bound exceeds the greatest height seen, h, or 1 if
	// that is more, by more than Absolute + Relative·(h − 1).
	Absolute, Relative float64

	Budget int // boxes to judge, beyond the first ones; the ceiling holds even if it runs out

	// Leaf, unless nil, is told of each box that is not split.
	Leaf func(tree.Box, Verdict)
}

// Maximise bounds the height over the given boxes by splitting those that could
// hold its maximum. The boxes are its own, and belong to no tree.
func (f *Field) Maximise(boxes []tree.Box, search Search, poll model.Poll) (Summit, error) {
	summit, seen := Summit{Ceiling: 1}, math.Inf(-1)
	var verdicts []Verdict
	for len(boxes) > 0 {
		verdicts = append(verdicts[:0], make([]Verdict, len(boxes))...)
		err := f.Judge(boxes, poll, func(i int, v Verdict) {
			if verdicts[i] = v; v.Attained > seen {
				seen, summit.Best = v.Attained, boxes[i]
			}
		})
		if err != nil {
			return Summit{Ceiling: math.Inf(1)}, err
		}
		height := vec.Max(seen, 1)
		enough := height + search.Absolute + search.Relative*(height-1)
		var next []tree.Box
		for i, v := range verdicts {
			if v.Bound > enough && v.Detail > 0 && v.Bound-v.Attained > search.Absolute && len(next) < search.Budget && boxes[i].Level+1 < deepest {
				next = f.space.AppendChildren(next, boxes[i])
				continue
			}
			summit.Ceiling = vec.Max(summit.Ceiling, v.Bound)
			if search.Leaf != nil {
				search.Leaf(boxes[i], v)
			}
		}
		boxes = next
		search.Budget -= len(next)
	}
	summit.Ceiling += f.Tail()
	return summit, nil
}

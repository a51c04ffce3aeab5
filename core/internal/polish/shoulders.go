package polish

import (
	"math"
	"slices"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/search"
	"example.org/spikegrid/core/internal/vec"
)

// A source that stands for two leaves η flat along the line between them, with a
// shoulder a little over one scale away. On its own, a Gaussian's η curves by 1/2.
const (
	flat     = 0.25 // curvature, in units of the kernel's scale
	shoulder = 1.3  // distance, likewise
)

// findShoulders climbs η beside the members of the block that was minimised last, and
// returns weightless sources for the peaks that stand out from the block's own error.
func (n *newton) findShoulders(poll model.Poll) (found []*Source, err error) {
	f, op := n.fit, n.fit.Op
	climber := search.NewFitClimber(f)
	climber.Slack, climber.Floor = n.slack, 0.9
	enough := 1 + 2*n.slack
	for _, m := range n.members {
		enough = vec.Max(enough, 1+2*m.off/f.Lambda)
	}
	for _, m := range n.members {
		scale := op.ScaleAt(m.Position)
		way, curvature := flattest(&m.pull, scale, op.Dim, m.sign/f.Lambda)
		for side := -shoulder; curvature < flat && side <= shoulder; side += 2 * shoulder {
			start := m.Position
			for d := range op.Dim {
				start[d] = vec.Clamp(start[d]+side*way[d]*scale[d], 0, 1)
			}
			peak, err := climber.From(start, poll)
			if err != nil {
				return nil, err
			}
			known := func(s *Source) bool { return op.Distance(s.Position, peak.Position) < shoulder/4 }
			if peak.Height > enough && !known(m.Source) && !slices.ContainsFunc(found, known) {
				found = append(found, newSource(peak.Position, peak.Sign))
			}
		}
	}
	return found, nil
}

// flattest returns about the direction in which factor times a function curves down
// least, and that curvature, both in units of the scale. It is the power method.
func flattest(f *operator.Local, scale [3]float64, dim int, factor float64) (way [3]float64, curvature float64) {
	var hessian [3][3]float64
	shift := 1e-9 // makes every eigenvalue positive
	for d := range dim {
		row := 0.0
		for e := range dim {
			hessian[d][e] = factor * f.Hessian[d][e] * scale[d] * scale[e]
			row += math.Abs(hessian[d][e])
		}
		way[d], shift = 1/float64(1+d), vec.Max(shift, 1.01*row)
	}
	for range 6 {
		var next [3]float64
		for d, row := range hessian {
			next[d] = row[0]*way[0] + row[1]*way[1] + row[2]*way[2] + shift*way[d]
		}
		length := math.Sqrt(next[0]*next[0] + next[1]*next[1] + next[2]*next[2])
		way, curvature = [3]float64{next[0] / length, next[1] / length, next[2] / length}, shift-length
	}
	return way, curvature
}

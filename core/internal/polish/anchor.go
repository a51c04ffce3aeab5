package polish

import (
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
)

// anchor is what a source keeps between two refreshes of the fit, if the kernel's far
// samples are summed in groups. It moves only the residual that was near it then, and
// the pull of the rest is a fixed quadratic. That errs by a few per cent of the move,
// so each refresh gains a digit or two. A nil anchor stands for a kernel without groups.
type anchor struct {
	at     operator.Point
	window operator.Window
	far    operator.Local
	lo, hi operator.Point // it stays in this box, well inside the window
}

// tether is how far a source may go from its anchor, in units of the kernel's scale.
const tether = 1.5

func newAnchor(f *model.Fit, x operator.Point) *anchor {
	if !f.Op.Grouped() {
		return nil
	}
	a := &anchor{at: x, window: f.Op.Support(x, x), far: f.Far.At(x)}
	for d, scale := range f.Op.ScaleAt(x) {
		a.lo[d], a.hi[d] = max(x[d]-tether*scale, 0), min(x[d]+tether*scale, 1)
	}
	return a
}

// limits returns the values that a coordinate may take.
func (a *anchor) limits(d int) (lo, hi float64) {
	if a == nil {
		return 0, 1
	}
	return a.lo[d], a.hi[d]
}

func (a *anchor) setJet(op *operator.Operator, dst *operator.Jet, x operator.Point) {
	if a == nil {
		op.SetJet(dst, x)
	} else {
		op.SetJetOver(dst, x, a.window)
	}
}

// pull returns that of the far samples at x.
func (a *anchor) pull(x operator.Point) (local operator.Local) {
	if a == nil {
		return local
	}
	local = a.far
	for d, row := range a.far.Hessian {
		for e, h := range row {
			local.Gradient[d] += h * (x[e] - a.at[e])
		}
		local.Value += (a.far.Gradient[d] + local.Gradient[d]) / 2 * (x[d] - a.at[d])
	}
	return local
}

// regroup brings the far samples up to date, and β with them, and anchors each source where it is.
func (d *Descent) regroup(poll model.Poll) error {
	d.refresh()
	d.Fit.StepBackground()
	d.Fit.Far.Set(d.Fit.Slope)
	for i, s := range d.Sources {
		if s.anchor = newAnchor(d.Fit, s.Position); i%1024 == 0 {
			if err := poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

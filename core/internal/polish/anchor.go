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
}

func newAnchor(f *model.Fit, x operator.Point) *anchor {
	if !f.Op.Grouped() {
		return nil
	}
	return &anchor{x, f.Op.Support(x, x), f.Far.At(x)}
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

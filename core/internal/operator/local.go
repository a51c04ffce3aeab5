package operator

// Local is a function's value, gradient and Hessian at a point.
type Local struct {
	Value    float64
	Gradient [3]float64
	Hessian  [3][3]float64
}

// Add adds another function.
func (l *Local) Add(other Local) {
	l.Value += other.Value
	for d := range l.Gradient {
		l.Gradient[d] += other.Gradient[d]
		for e := range l.Gradient {
			l.Hessian[d][e] += other.Hessian[d][e]
		}
	}
}

// Local returns A*v and its derivatives at the jet's point.
func (op *Operator) Local(jet *Jet, v []float64) (local Local) {
	if !jet.general {
		return op.productLocal(jet, v)
	}
	dot := func(axes ...int) float64 {
		column := jet.Column(axes...)
		return op.Dot(&column, v)
	}
	local.Value = dot()
	for d := range op.Dim {
		local.Gradient[d] = dot(d)
		for e := range d + 1 {
			local.Hessian[d][e] = dot(e, d)
			local.Hessian[e][d] = local.Hessian[d][e]
		}
	}
	return local
}

// flat is the jet of an axis that the problem lacks.
var flat = &[3]Span{*Unit, {Values: []float64{0}}, {Values: []float64{0}}}

// axis returns the three spans of a product kernel's axis d.
func (j *Jet) axis(d int) *[3]Span {
	if 3*d >= len(j.spans) {
		return flat
	}
	return (*[3]Span)(j.spans[3*d:])
}

func (op *Operator) productLocal(jet *Jet, v []float64) (l Local) {
	x, y, z := jet.axis(0), jet.axis(1), jet.axis(2)
	x0 := x[0].Values
	x1, x2 := x[1].Values[:len(x0)], x[2].Values[:len(x0)]
	g, h := &l.Gradient, &l.Hessian
	for k, z0 := range z[0].Values {
		var p, px, py, pxx, pxy, pyy float64 // over the plane
		for j, y0 := range y[0].Values {
			var s0, s1, s2 float64
			for i, q := range v[op.Row(y[0].First+j, z[0].First+k)+x[0].First:][:len(x0)] {
				s0, s1, s2 = s0+q*x0[i], s1+q*x1[i], s2+q*x2[i]
			}
			y1, y2 := y[1].Values[j], y[2].Values[j]
			p, px, py, pxx, pxy, pyy = p+s0*y0, px+s1*y0, py+s0*y1, pxx+s2*y0, pxy+s1*y1, pyy+s0*y2
		}
		z1, z2 := z[1].Values[k], z[2].Values[k]
		l.Value, g[0], g[1], g[2] = l.Value+p*z0, g[0]+px*z0, g[1]+py*z0, g[2]+p*z1
		h[0][0], h[0][1], h[1][1] = h[0][0]+pxx*z0, h[0][1]+pxy*z0, h[1][1]+pyy*z0
		h[0][2], h[1][2], h[2][2] = h[0][2]+px*z1, h[1][2]+py*z1, h[2][2]+p*z2
	}
	h[1][0], h[2][0], h[2][1] = h[0][1], h[0][2], h[1][2]
	return l
}

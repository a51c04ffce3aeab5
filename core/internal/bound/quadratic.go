package bound

import (
	"math"

	"example.org/spikegrid/core/internal/vec"
)

// quadratic is Σ linear[d]·u_d + Σ square[d]·u_d² + Σ cross[d]·(the product of
// the other two u), on the box [−1, 1]³.
type quadratic struct{ linear, square, cross [3]float64 }

// size bounds the quadratic's absolute value.
func (p *quadratic) size() (sum float64) {
	for d := range 3 {
		sum += math.Abs(p.linear[d]) + math.Abs(p.square[d]) + math.Abs(p.cross[d])
	}
	return sum
}

// maximum returns the exact maximum of sign·p. It lies on a face, or at the
// stationary point if sign·p is concave.
func (p *quadratic) maximum(sign float64) float64 {
	x, y, xx, yy, xy := sign*p.linear[0], sign*p.linear[1], sign*p.square[0], sign*p.square[1], sign*p.cross[2]
	z, zz, yz, xz := sign*p.linear[2], sign*p.square[2], sign*p.cross[0], sign*p.cross[1]
	best := math.Inf(-1)
	for _, s := range [2]float64{-1, 1} {
		best = vec.Max(best, s*z+zz+maxOnSquare(x+s*xz, y+s*yz, xx, yy, xy))
		best = vec.Max(best, s*y+yy+maxOnSquare(x+s*xy, z+s*yz, xx, zz, xz))
		best = vec.Max(best, s*x+xx+maxOnSquare(y+s*xy, z+s*xz, yy, zz, yz))
	}
	if zz < 0 {
		// Eliminate z at its own maximum, which leaves a quadratic in x and y.
		k := -1 / (2 * zz)
		u, v, ok := summit(x+k*z*xz, y+k*z*yz, xx+k*xz*xz/2, yy+k*yz*yz/2, xy+k*xz*yz)
		if w := k * (z + xz*u + yz*v); ok && math.Abs(w) < 1 {
			best = vec.Max(best, u*(x+xx*u+xy*v+xz*w)+v*(y+yy*v+yz*w)+w*(z+zz*w))
		}
	}
	return best
}

func maxOnSquare(x, y, xx, yy, xy float64) float64 {
	// Mostly a slope keeps its sign, and leads to an edge.
	twist := math.Abs(xy)
	if slope := math.Abs(x); slope >= twist+math.Abs(xx)-xx {
		return slope + xx + maxOnSegment(y+math.Copysign(1, x)*xy, yy)
	}
	if slope := math.Abs(y); slope >= twist+math.Abs(yy)-yy {
		return slope + yy + maxOnSegment(x+math.Copysign(1, y)*xy, xx)
	}
	best := vec.Max(
		yy+vec.Max(y+maxOnSegment(x+xy, xx), -y+maxOnSegment(x-xy, xx)),
		xx+vec.Max(x+maxOnSegment(y+xy, yy), -x+maxOnSegment(y-xy, yy)))
	if u, v, ok := summit(x, y, xx, yy, xy); ok {
		best = vec.Max(best, u*(x+xx*u+xy*v)+v*(y+yy*v))
	}
	return best
}

// summit returns the maximiser of a quadratic in two variables, if it is concave
// and that point is in the square. Elimination, unlike Cramer's rule, leaves a
// gradient at rounding level even when the quadratic is nearly a ridge.
func summit(x, y, xx, yy, xy float64) (u, v float64, ok bool) {
	if yy >= 0 {
		return 0, 0, false
	}
	k := -1 / (2 * yy)
	slope, curve := x+k*y*xy, xx+k*xy*xy/2
	if !(math.Abs(slope) < -2*curve) {
		return 0, 0, false
	}
	u = -slope / (2 * curve)
	v = k * (y + xy*u)
	return u, v, math.Abs(v) < 1
}

func maxOnSegment(x, xx float64) float64 {
	if x = math.Abs(x); x < -2*xx {
		return -x * x / (4 * xx)
	}
	return x + xx
}

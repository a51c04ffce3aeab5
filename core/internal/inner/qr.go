package inner

import (
	"math"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/vec"
)

// qr factorises √W·A itself, with Q in full. Neighbouring columns deep in the
// tree agree to six digits and more, and this keeps all that is left.
//
// The background's columns come first and stay. A last row of constants, if the
// mass is fixed, keeps apart the columns that only that constraint tells apart.
type qr struct {
	triangle
	fit     *model.Fit
	massRow float64
	q       [][]float64
	root    []float64 // √W; nil for ones
	shift   []float64 // what the steps so far have taken off the slope
	scratch []float64
}

func (f *qr) upper() *triangle { return &f.triangle }

func (f *qr) free() int { return len(f.fit.Background.Basis) }

func (f *qr) reset() {
	f.columns, f.q = f.columns[:0], f.q[:0]
	if f.fit.Weights != nil {
		f.root = vec.Zeros(f.root, len(f.fit.Weights))
		for m, w := range f.fit.Weights {
			f.root[m] = math.Sqrt(w)
		}
	}
	for _, u := range f.fit.Background.Basis {
		v := f.next()
		copy(v, u)
		f.orthogonalise(v)
	}
}

func (f *qr) push(site *Site, _ []*Site) {
	v := f.next()
	f.fit.Op.Add(v, 1, &site.Column)
	v[len(v)-1] = f.massRow
	f.orthogonalise(v)
}

// next appends a column of zeros to Q, reusing the memory of a removed one.
func (f *qr) next() []float64 {
	n := len(f.q)
	if n == cap(f.q) {
		f.q = append(f.q, nil)
	}
	f.q = f.q[:n+1]
	f.q[n] = vec.Zeros(f.q[n], f.fit.Op.Len+1)
	return f.q[n]
}

// orthogonalise turns v, the last column of Q, into a unit vector orthogonal to
// the others by Gram-Schmidt, repeated if the first pass cancels many digits.
func (f *qr) orthogonalise(v []float64) {
	for m, w := range f.root {
		v[m] *= w
	}
	column := f.grow()
	n := len(column) - 1
	original := math.Sqrt(vec.Dot(v, v))
	length := original
	for range 2 {
		for j, u := range f.q[:n] {
			c := vec.Dot(u, v)
			column[j] += c
			vec.AddScaled(v, -c, u)
		}
		if length = math.Sqrt(vec.Dot(v, v)); length > 0.1*original {
			break
		}
	}
	// A dependent column gets a token pivot. The next step then runs along the
	// dependence until a weight reaches zero, and that column's removal mends R.
	floor := 8*vec.Epsilon*original + 1e-140
	if length <= floor {
		clear(v)
		column[n] = floor
		return
	}
	column[n] = length
	inverse := 1 / length
	for m := range v {
		v[m] *= inverse
	}
}

func (f *qr) drop(i int) {
	f.remove(i)
	for k, c := range f.cos {
		vec.Rotate(f.q[i+k], f.q[i+k+1], c, f.sin[k])
	}
	f.q = f.q[:len(f.q)-1]
}

func (f *qr) begin() { f.shift = vec.Zeros(f.shift, f.fit.Op.Len+1) }

func (f *qr) stepped(z []float64, t float64) {
	target := f.shift
	if f.root != nil {
		f.scratch = vec.Zeros(f.scratch, len(f.shift))
		target = f.scratch
	}
	for j, u := range f.q {
		if z[j] != 0 {
			vec.AddScaled(target, t*z[j], u)
		}
	}
	for m, w := range f.root {
		f.shift[m] += w * target[m]
	}
}

func (f *qr) relief(site *Site, _ []*Site) float64 { return f.fit.Op.Dot(&site.Column, f.shift) }

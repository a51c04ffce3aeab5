package polish

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/gonum"

	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/operator"
	"example.org/spikegrid/core/internal/vec"
)

// system is Newton's system for a block. Its unknowns are each source's weight
// and coordinates in turn, and then β.
type system struct {
	n       int
	hessian []float64 // upper triangle, by rows
	descent []float64 // −∇J
	scale   []float64 // evens out the diagonal; 0 holds an unknown still
	weights []float64 // 1 for the unknowns that are weights
	signal  float64   // about the norm of what the sources add to the model

	factor, step, towards []float64
	columns               []operator.Column // of the Jacobian, up to the factors
	factors               []float64
}

func (s *system) build(f *model.Fit, sources []*source, joint bool, poll model.Poll) error {
	op, width := f.Op, 1+f.Op.Dim
	s.columns, s.factors = s.columns[:0], s.factors[:0]
	for _, src := range sources {
		s.columns, s.factors = append(s.columns, src.jet.Column()), append(s.factors, 1)
		for d := range op.Dim {
			s.columns, s.factors = append(s.columns, src.jet.Column(d)), append(s.factors, src.Weight)
		}
	}
	n := len(s.columns)
	if joint {
		n += len(f.Beta)
	}
	s.n, s.hessian = n, vec.Zeros(s.hessian, n*n)
	s.descent, s.scale, s.weights = vec.Zeros(s.descent, n), vec.Zeros(s.scale, n), vec.Zeros(s.weights, n)

	for k, a := range sources {
		for l := k; l < len(sources); l++ {
			products := op.Products(&a.jet, &sources[l].jet, f.Weights)
			for i := range width {
				for j := range width {
					row, column := k*width+i, l*width+j
					s.hessian[row*n+column] = s.factors[row] * s.factors[column] * products[i][j]
				}
			}
		}
		if k%8 == 7 {
			if err := poll(); err != nil {
				return err
			}
		}
	}
	if n > len(s.columns) {
		s.addBackground(f)
	}
	for i := range n {
		s.scale[i] = s.hessian[i*n+i]
	}

	var still []int
	s.signal = 0
	for k, src := range sources {
		w, pull := k*width, op.Local(&src.jet, f.Slope)
		s.signal += math.Abs(src.Weight) * math.Sqrt(s.scale[w])
		s.descent[w], s.weights[w] = pull.Value-math.Copysign(f.Penalty(), src.Weight), 1
		for d := range op.Dim {
			x := w + 1 + d
			s.descent[x] = src.Weight * pull.Gradient[d]
			s.hessian[w*n+x] -= pull.Gradient[d]
			for e := d; e < op.Dim; e++ {
				s.hessian[x*n+w+1+e] -= src.Weight * pull.Hessian[d][e]
			}
			s.scale[x] += math.Abs(src.Weight * pull.Hessian[d][d])
			if src.Position[d] == 0 && s.descent[x] <= 0 || src.Position[d] == 1 && s.descent[x] >= 0 {
				still = append(still, x)
			}
		}
	}
	for i, diagonal := range s.scale {
		if s.scale[i] = 0; diagonal > 1e-280 {
			s.scale[i] = 1 / math.Sqrt(diagonal)
		}
	}
	for _, i := range still {
		s.scale[i] = 0
	}
	return nil
}

func (s *system) addBackground(f *model.Fit) {
	first := len(s.columns)
	copy(s.descent[first:], f.BackgroundPull())
	for k, u := range f.Background.Basis {
		weighted := append(s.towards[:0], u...)
		for m, w := range f.Weights {
			weighted[m] *= w
		}
		for i := range s.columns {
			s.hessian[i*s.n+first+k] = s.factors[i] * f.Op.Dot(&s.columns[i], weighted)
		}
		for l := range k + 1 {
			s.hessian[(first+l)*s.n+first+k] = vec.Dot(f.Background.Basis[l], weighted)
		}
		s.towards = weighted
	}
}

// solve sets step to the damped Newton step, which keeps the total weight if
// keepMass is set. It fails if the damped Hessian is not positive definite.
func (s *system) solve(damping float64, keepMass bool) bool {
	n := s.n
	s.factor = vec.Zeros(s.factor, n*n)
	for i, a := range s.scale {
		for j := i; j < n; j++ {
			s.factor[j*n+i] = s.hessian[i*n+j] * a * s.scale[j]
		}
		if s.factor[i*n+i] += damping; a == 0 {
			s.factor[i*n+i] = 1
		}
	}
	if !(gonum.Implementation{}).Dpotf2(blas.Lower, n, s.factor, n) {
		return false
	}
	s.step = s.divide(s.step, s.descent)
	if keepMass {
		s.towards = s.divide(s.towards, s.weights)
		if along := vec.Dot(s.weights, s.towards); along > 0 {
			vec.AddScaled(s.step, -vec.Dot(s.weights, s.step)/along, s.towards)
		}
	}
	return true
}

// divide returns the damped Hessian's inverse times b, in dst's memory.
func (s *system) divide(dst, b []float64) []float64 {
	dst = vec.Zeros(dst, s.n)
	for i, a := range s.scale {
		dst[i] = a * b[i]
	}
	blas64.Implementation().Dtrsv(blas.Lower, blas.NoTrans, blas.NonUnit, s.n, s.factor, s.n, dst, 1)
	blas64.Implementation().Dtrsv(blas.Lower, blas.Trans, blas.NonUnit, s.n, s.factor, s.n, dst, 1)
	for i, a := range s.scale {
		dst[i] *= a
	}
	return dst
}

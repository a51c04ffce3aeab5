package operator

import "example.org/spikegrid/core/internal/vec"

// Jet holds a(x) with its first and second derivatives: Jet[d][k] is the k-th
// derivative of axis d's functions.
type Jet [3][3]*Span

// Jet evaluates the kernel and two derivatives at x.
func (op *Operator) Jet(x Point) Jet {
	jet := Jet{{Unit}, {Unit}, {Unit}}
	for d, axis := range op.Axes {
		first, end, _ := axis.Support(x[d], x[d])
		n := end - first
		values := make([]float64, 3*n+3)
		scratch := values[3*n:]
		for i := range n {
			axis.Eval(first+i, x[d], scratch)
			values[i], values[n+i], values[2*n+i] = scratch[0], scratch[1], scratch[2]
		}
		spans := &[3]Span{{First: first, Values: values[:n]}, {First: first, Values: values[n : 2*n]}, {First: first, Values: values[2*n : 3*n]}}
		jet[d] = [3]*Span{&spans[0], &spans[1], &spans[2]}
	}
	return jet
}

// Column returns a(x), differentiated once along each of the given axes.
func (j *Jet) Column(axes ...int) Column {
	var order [3]int
	for _, d := range axes {
		order[d]++
	}
	return Column{j[0][order[0]], j[1][order[1]], j[2][order[2]]}
}

// Local is a function's value, gradient and Hessian at a point.
type Local struct {
	Value    float64
	Gradient [3]float64
	Hessian  [3][3]float64
}

// Local returns A*v and its derivatives at the jet's point.
func (op *Operator) Local(jet *Jet, v []float64) Local {
	var sums [3][3][3]float64 // by order along each axis
	x, y, z := jet[0], jet[1], jet[2]
	if len(x[0].Values) == 0 {
		return Local{}
	}
	for k := range z[0].Values {
		for j := range y[0].Values {
			row := v[op.Row(y[0].First+j, z[0].First+k)+x[0].First:]
			for a := range 3 {
				dot := vec.Dot(x[a].Values, row)
				for b := 0; a+b < 3 && y[b] != nil; b++ {
					for c := 0; a+b+c < 3 && z[c] != nil; c++ {
						sums[a][b][c] += dot * y[b].Values[j] * z[c].Values[k]
					}
				}
			}
		}
	}
	return Local{
		Value:    sums[0][0][0],
		Gradient: [3]float64{sums[1][0][0], sums[0][1][0], sums[0][0][1]},
		Hessian: [3][3]float64{
			{sums[2][0][0], sums[1][1][0], sums[1][0][1]},
			{sums[1][1][0], sums[0][2][0], sums[0][1][1]},
			{sums[1][0][1], sums[0][1][1], sums[0][0][2]},
		},
	}
}

// Products returns the weighted inner products between the columns of two jets:
// index 0 stands for a(x), and 1+d for its derivative along axis d.
func (op *Operator) Products(a, b *Jet, weights []float64) (products [4][4]float64) {
	if weights != nil {
		for i := range op.Dim + 1 {
			for j := range op.Dim + 1 {
				left, right := a.firstOrder(i), b.firstOrder(j)
				products[i][j] = op.WeightedInner(&left, &right, weights)
			}
		}
		return products
	}
	var factors [3][2][2]float64 // by axis, and by the two orders along it
	for d := range op.Dim {
		if a[d][0].First >= b[d][0].end() || b[d][0].First >= a[d][0].end() {
			return products
		}
	}
	for d := range op.Dim {
		s, t := &a[d], &b[d]
		factors[d] = [2][2]float64{{s[0].Inner(t[0]), s[0].Inner(t[1])}, {s[1].Inner(t[0]), s[1].Inner(t[1])}}
	}
	for i := range op.Dim + 1 {
		for j := range op.Dim + 1 {
			products[i][j] = 1
			for d := range op.Dim {
				products[i][j] *= factors[d][1<<i>>(d+1)&1][1<<j>>(d+1)&1]
			}
		}
	}
	return products
}

func (j *Jet) firstOrder(index int) Column {
	if index == 0 {
		return j.Column()
	}
	return j.Column(index - 1)
}

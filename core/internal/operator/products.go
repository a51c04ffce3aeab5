package operator

// Products returns the weighted inner products between the columns of two jets:
// index 0 stands for a(x), and 1+d for its derivative along axis d. Nil weights stand for ones.
func (op *Operator) Products(a, b *Jet, weights []float64) (products [4][4]float64) {
	if s, t := &a.spans[0], &b.spans[0]; s.First >= t.end() || t.First >= s.end() {
		return products
	}
	switch w := a.Column().Window().Meet(b.Column().Window()); {
	case w.Empty():
	case a.general:
		op.generalProducts(&products, a, b, weights)
	case weights == nil:
		op.plainProducts(&products, a, b)
	default:
		op.weightedProducts(&products, a, b, weights, &w)
	}
	return products
}

func (op *Operator) generalProducts(products *[4][4]float64, a, b *Jet, weights []float64) {
	left, right := [4]Column{a.Column()}, [4]Column{b.Column()}
	for d := range op.Dim {
		left[1+d], right[1+d] = a.Column(d), b.Column(d)
	}
	for i := range op.Dim + 1 {
		for j := range op.Dim + 1 {
			products[i][j] = op.WeightedInner(&left[i], &right[j], weights)
		}
	}
}

// along returns the order along axis d of the column with an index of Products.
func along(d, index int) int { return 1 << index >> (d + 1) & 1 }

// pair holds a number for each of two orders, 0 and 1, of each of two jets.
type pair [2][2]float64

func (op *Operator) plainProducts(products *[4][4]float64, a, b *Jet) {
	var factors [3]pair
	for d := range op.Dim {
		s, t := a.axis(d), b.axis(d)
		factors[d] = pair{{s[0].Inner(&t[0]), s[0].Inner(&t[1])}, {s[1].Inner(&t[0]), s[1].Inner(&t[1])}}
	}
	for i := range op.Dim + 1 {
		for j := range op.Dim + 1 {
			products[i][j] = 1
			for d := range op.Dim {
				products[i][j] *= factors[d][along(d, i)][along(d, j)]
			}
		}
	}
}

// weightedProducts is a tuned loop: it takes one pass over the window.
func (op *Operator) weightedProducts(products *[4][4]float64, a, b *Jet, weights []float64, w *Window) {
	cut := func(j *Jet, d int) (values, slopes []float64) {
		s := j.axis(d)
		from, to := w.First[d]-s[0].First, w.End[d]-s[0].First
		return s[0].Values[from:to], s[1].Values[from:to]
	}
	ax, ax1 := cut(a, 0)
	bx, bx1 := cut(b, 0)
	ay, ay1 := cut(a, 1)
	by, by1 := cut(b, 1)
	az, az1 := cut(a, 2)
	bz, bz1 := cut(b, 2)
	ax1, bx, bx1 = ax1[:len(ax)], bx[:len(ax)], bx1[:len(ax)]
	for k := range az {
		var p [3][3]float64 // over the plane
		for j, s := range ay {
			var r00, r01, r10, r11 float64
			for i, weight := range weights[op.Row(w.First[1]+j, w.First[2]+k)+w.First[0]:][:len(ax)] {
				value, slope := weight*ax[i], weight*ax1[i]
				r00, r01, r10, r11 = r00+value*bx[i], r01+value*bx1[i], r10+slope*bx[i], r11+slope*bx1[i]
			}
			y00, y01, y10, y11 := s*by[j], s*by1[j], ay1[j]*by[j], ay1[j]*by1[j]
			p[0][0], p[0][1], p[0][2] = p[0][0]+r00*y00, p[0][1]+r01*y00, p[0][2]+r00*y01
			p[1][0], p[1][1], p[1][2] = p[1][0]+r10*y00, p[1][1]+r11*y00, p[1][2]+r10*y01
			p[2][0], p[2][1], p[2][2] = p[2][0]+r00*y10, p[2][1]+r01*y10, p[2][2]+r00*y11
		}
		z := pair{{az[k] * bz[k], az[k] * bz1[k]}, {az1[k] * bz[k], az1[k] * bz1[k]}}
		for i := range op.Dim + 1 {
			for j := range op.Dim + 1 {
				products[i][j] += p[i%3][j%3] * z[along(2, i)][along(2, j)]
			}
		}
	}
}

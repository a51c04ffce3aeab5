package bound

// sums holds, for a plane of samples and the tables x and y of its two axes,
// terms[b][a] = Σ q_ij·x_i[a]·y_j[b] for a + b ≤ order, and size = Σ |q_ij| times
// both envelopes. sums_amd64.s relies on its layout.
type sums struct {
	terms [order + 1][order + 1]float64
	size  float64
}

// sumRowsGo is a tuned loop: rows[j][k] = Σ_i values[j·stride + i]·x[i][k], with
// sizes in place of values for the envelope.
func sumRowsGo(rows []entry, values, sizes []float64, stride int, x []entry) {
	for j := range rows {
		row, size := values[j*stride:][:len(x)], sizes[j*stride:][:len(x)]
		var s0, s1, s2, s3, s4, s5 float64
		for i := range x {
			e, v := &x[i], row[i]
			s0, s1, s2, s3, s4, s5 = s0+v*e[0], s1+v*e[1], s2+v*e[2], s3+v*e[3], s4+v*e[4], s5+size[i]*e[5]
		}
		r := &rows[j]
		r[0], r[1], r[2], r[3], r[4], r[5] = s0, s1, s2, s3, s4, s5
	}
}

// sumColumnGo is a tuned loop: it sums out y from partial sums. It takes two passes
// so that each one's accumulators fit the sixteen floating-point registers.
func sumColumnGo(out *sums, y, rows []entry) {
	y = y[:len(rows)]
	var c00, c01, c02, c03, c04, c10, c11, c12, c13 float64
	for i := range rows {
		r, e := &y[i], &rows[i]
		u, v := r[0], r[1]
		c00, c10 = c00+u*e[0], c10+v*e[0]
		c01, c11 = c01+u*e[1], c11+v*e[1]
		c02, c12 = c02+u*e[2], c12+v*e[2]
		c03, c13 = c03+u*e[3], c13+v*e[3]
		c04 += u * e[4]
	}
	t := &out.terms
	t[0][0], t[0][1], t[0][2], t[0][3], t[0][4] = c00, c01, c02, c03, c04
	t[1][0], t[1][1], t[1][2], t[1][3] = c10, c11, c12, c13
	var c20, c21, c22, c30, c31, c40, size float64
	for i := range rows {
		r, e := &y[i], &rows[i]
		u, v := e[0], e[1]
		c20, c21, c22 = c20+r[2]*u, c21+r[2]*v, c22+r[2]*e[2]
		c30, c31 = c30+r[3]*u, c31+r[3]*v
		c40, size = c40+r[4]*u, size+r[5]*e[5]
	}
	t[2][0], t[2][1], t[2][2], t[3][0], t[3][1], t[4][0], out.size = c20, c21, c22, c30, c31, c40, size
}

// Package lanes is one tuned loop: many weighted sums at once, side by side in registers.
package lanes

// Count is a number of sums that suits every processor.
const Count = 16

// Sum sets dst[i] to Σ_j weights[j]·v[j·stride + i]. If the sums do not fill the
// registers a whole number of times, the last ones overlap those before.
func Sum(dst, v []float64, stride int, weights []float64) {
	switch {
	case len(dst) < 8 || len(weights) == 0:
		for i := range dst {
			sum := 0.0
			for j, w := range weights {
				sum += w * v[j*stride+i]
			}
			dst[i] = sum
		}
	case len(dst) < Count || !sumWide(dst, v, stride, weights):
		sumEights(dst, v, stride, weights)
	}
}

func sumEights(dst, v []float64, stride int, weights []float64) {
	for i := 0; i < len(dst); i += 8 {
		i = min(i, len(dst)-8)
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		at := i
		for _, w := range weights {
			a := (*[8]float64)(v[at : at+8 : at+8])
			s0, s1, s2, s3 = s0+w*a[0], s1+w*a[1], s2+w*a[2], s3+w*a[3]
			s4, s5, s6, s7 = s4+w*a[4], s5+w*a[5], s6+w*a[6], s7+w*a[7]
			at += stride
		}
		d := (*[8]float64)(dst[i : i+8])
		d[0], d[1], d[2], d[3], d[4], d[5], d[6], d[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

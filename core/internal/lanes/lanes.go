// Package lanes is one tuned loop: many weighted sums at once, side by side in registers.
// That is three or four times as fast as a dot product for each.
package lanes

// Count is the number of sums that are kept going at once.
const Count = 16

// Sum sets dst[i] to Σ_j weights[j]·v[j·stride + i]. The last lanes overlap those before.
func Sum(dst, v []float64, stride int, weights []float64) {
	if len(dst) < Count || len(weights) == 0 {
		for i := range dst {
			sum := 0.0
			for j, w := range weights {
				sum += w * v[j*stride+i]
			}
			dst[i] = sum
		}
		return
	}
	v = v[:(len(weights)-1)*stride+len(dst)]
	for i := 0; i < len(dst); i += Count {
		i = min(i, len(dst)-Count)
		sumLanes((*[Count]float64)(dst[i:]), v[i:], stride, weights)
	}
}

// sumLanesGo is a tuned loop: Sum for one set of lanes, eight at a time in registers.
func sumLanesGo(dst *[Count]float64, v []float64, stride int, weights []float64) {
	for i := 0; i < Count; i += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		at := i
		for _, w := range weights {
			a := (*[8]float64)(v[at : at+8 : at+8])
			s0, s1, s2, s3 = s0+w*a[0], s1+w*a[1], s2+w*a[2], s3+w*a[3]
			s4, s5, s6, s7 = s4+w*a[4], s5+w*a[5], s6+w*a[6], s7+w*a[7]
			at += stride
		}
		*(*[8]float64)(dst[i:]) = [8]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

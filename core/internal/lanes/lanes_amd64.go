package lanes

import "golang.org/x/sys/cpu"

// sumWide is Sum for at least Count sums and one weight. It reports whether the processor could do it.
func sumWide(dst, v []float64, stride int, weights []float64) bool {
	if !cpu.X86.HasAVX {
		return false
	}
	_ = v[(len(weights)-1)*stride+len(dst)-1]
	for i := 0; i < len(dst); i += Count {
		i = min(i, len(dst)-Count)
		sumAVX((*[Count]float64)(dst[i:]), &v[i], stride, weights)
	}
	return true
}

//go:noescape
func sumAVX(dst *[Count]float64, v *float64, stride int, weights []float64)

package lanes

import "golang.org/x/sys/cpu"

// sumLanes needs a weight at least, and v to be long enough.
func sumLanes(dst *[Count]float64, v []float64, stride int, weights []float64) {
	if cpu.X86.HasAVX {
		sumLanesAVX(dst, &v[0], stride, weights)
	} else {
		sumLanesGo(dst, v, stride, weights)
	}
}

//go:noescape
func sumLanesAVX(dst *[Count]float64, v *float64, stride int, weights []float64)

//go:build !amd64

package lanes

func sumLanes(dst *[Count]float64, v []float64, stride int, weights []float64) {
	sumLanesGo(dst, v, stride, weights)
}

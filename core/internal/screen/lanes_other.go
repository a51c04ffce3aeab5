//go:build !amd64

package screen

func sumLanes(dst *[lanes]float64, v []float64, stride int, weights []float64) {
	sumLanesGo(dst, v, stride, weights)
}

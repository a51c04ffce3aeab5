package plot

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// span returns the least and the greatest of the values that are present, and never one number twice.
func span(lists ...[]float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, values := range lists {
		for _, v := range values {
			if !math.IsNaN(v) {
				lo, hi = min(lo, v), max(hi, v)
			}
		}
	}
	switch {
	case lo > hi:
		return 0, 1
	case lo == hi:
		return lo, hi + max(1, math.Abs(hi))
	}
	return lo, hi
}

// roundTicks marks multiples of 1, 2 or 5 times a power of ten. The library's
// own choose steps such as 300, and spell out every zero of 1e-12.
type roundTicks struct{}

// Ticks implements [plot.Ticker].
func (roundTicks) Ticks(lo, hi float64) (ticks []plot.Tick) {
	const most = 6
	step := math.Pow(10, math.Floor(math.Log10((hi-lo)/most)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (hi-lo)/step > most {
			step *= factor
		}
	}
	for i := range most + 1 {
		if v := (math.Ceil(lo/step-1e-9) + float64(i)) * step; v <= hi {
			// Rounding to 13 digits drops the product's error.
			v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 13, 64), 64)
			ticks = append(ticks, plot.Tick{Value: max(v, lo), Label: strconv.FormatFloat(v, 'g', -1, 64)})
		}
	}
	return ticks
}

package locate

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

func dot(a, b []float64) float64 { return floats.Dot(a, b) }

func addScaled(dst []float64, factor float64, src []float64) { floats.AddScaled(dst, factor, src) }

// ratio divides a by b in place, with 0 where b is.
func ratio(a, b []float64) []float64 {
	for i, divisor := range b {
		if divisor == 0 {
			a[i] = 0
		} else {
			a[i] /= divisor
		}
	}
	return a
}

// quantile returns the value with a share p of the others below it. Of a long
// list it sorts an evenly spaced part.
func quantile(values []float64, p float64) float64 {
	const enough = 1 << 14
	var part []float64
	for i := 0; i < len(values); i += len(values)/enough | 1 {
		part = append(part, values[i])
	}
	slices.Sort(part)
	return part[min(int(p*float64(len(part))), len(part)-1)]
}

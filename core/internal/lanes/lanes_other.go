//go:build !amd64

package lanes

func sumWide(_, _ []float64, _ int, _ []float64) bool { return false }

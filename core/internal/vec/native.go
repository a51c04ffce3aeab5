//go:build !wasm

package vec

import "gonum.org/v1/gonum/floats"

// Dot returns ⟨x, y⟩ over the length of x.
func Dot(x, y []float64) float64 { return floats.Dot(x, y[:len(x)]) }

// AddScaled adds w·x to the start of dst.
func AddScaled(dst []float64, w float64, x []float64) { floats.AddScaled(dst[:len(x)], w, x) }

//go:build wasm

package vec

// Dot returns ⟨x, y⟩ over the length of x.
func Dot(x, y []float64) float64 { return dotUnrolled(x, y) }

// AddScaled adds w·x to the start of dst.
func AddScaled(dst []float64, w float64, x []float64) { addScaledUnrolled(dst, w, x) }

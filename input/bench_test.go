package input

import (
	"fmt"
	"testing"
)

func BenchmarkTable(b *testing.B) {
	text := []byte("x,y\n")
	for i := range 200_000 {
		text = fmt.Appendf(text, "%.2f,%.4f\n", float64(i)/100, float64(i*i%9973)/7)
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := openBytes(text, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}

package scene

import (
	"encoding/json"
	"math"
	"strconv"
)

// Values is a list of samples. A missing one is NaN in Go and null in JSON.
type Values []float64

// MarshalJSON implements [json.Marshaler].
func (v Values) MarshalJSON() ([]byte, error) {
	text := append(make([]byte, 0, 8*len(v)+2), '[')
	for i, x := range v {
		if i > 0 {
			text = append(text, ',')
		}
		if math.IsNaN(x) {
			text = append(text, "null"...)
		} else {
			text = strconv.AppendFloat(text, x, 'g', -1, 64)
		}
	}
	return append(text, ']'), nil
}

// Widths is one width for all axes, or one per axis. In JSON a single width is
// a plain number.
type Widths []float64

// MarshalJSON implements [json.Marshaler].
func (w Widths) MarshalJSON() ([]byte, error) {
	if len(w) == 1 {
		return json.Marshal(w[0])
	}
	return json.Marshal([]float64(w))
}

func (w Widths) along(d int) float64 { return w[min(d, len(w)-1)] }

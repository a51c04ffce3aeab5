//go:build !amd64

package farfield

func (m *matrix) addTo(dst *series, factor float64, x *series) { m.addToGo(dst, factor, x) }

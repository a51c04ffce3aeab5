package farfield

import "golang.org/x/sys/cpu"

func (m *matrix) addTo(dst *series, factor float64, x *series) {
	if cpu.X86.HasAVX {
		addToAVX(m, dst, factor, x)
	} else {
		m.addToGo(dst, factor, x)
	}
}

//go:noescape
func addToAVX(m *matrix, dst *series, factor float64, x *series)

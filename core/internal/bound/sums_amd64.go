package bound

import "golang.org/x/sys/cpu"

func sumRows(rows []entry, values, sizes []float64, stride int, x []entry) {
	if !cpu.X86.HasAVX || len(rows) == 0 || len(x) == 0 {
		sumRowsGo(rows, values, sizes, stride, x)
		return
	}
	end := (len(rows)-1)*stride + len(x)
	sumRowsAVX(rows, &values[:end][0], &sizes[:end][0], stride, x)
}

func sumColumn(out *sums, y, rows []entry) {
	if !cpu.X86.HasAVX || len(rows) == 0 {
		sumColumnGo(out, y, rows)
		return
	}
	sumColumnAVX(out, &y[:len(rows)][0], rows)
}

//go:noescape
func sumRowsAVX(rows []entry, values, sizes *float64, stride int, x []entry)

//go:noescape
func sumColumnAVX(out *sums, y *entry, rows []entry)

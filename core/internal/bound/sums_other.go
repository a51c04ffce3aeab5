//go:build !amd64

package bound

func sumRows(rows []entry, values, sizes []float64, stride int, x []entry) {
	sumRowsGo(rows, values, sizes, stride, x)
}

func sumColumn(out *sums, y, rows []entry) { sumColumnGo(out, y, rows) }

package input

import (
	"strings"
	"testing"
)

const gamma = "$SPEC_ID:\r\n7\r\n$MEAS_TIM:\r\n60 61\r\n$DATA:\r\n1 4\r\n 5\r\n 9\r\n 2\r\n 0\r\n$ROI:\r\n1\r\n2 3\r\n" +
	"$ENER_FIT:\r\n1 2\r\n$MCA_CAL:\r\n3\r\n1.0E+000 2.0E+000 2.5E-001 keV\r\n"

func TestAnORTECSpectrumIsInChannelsAndOffersEnergy(t *testing.T) {
	change := func(from, to string) []byte { return []byte(strings.ReplaceAll(gamma, from, to)) }
	energy := Options{Columns: []string{"energy", "counts"}}
	_, frame := mustRead(t, []byte(gamma), Options{})
	expectValues(t, "channels", frame.X, []float64{1, 2, 3, 4})
	expectValues(t, "counts", frame.Values, []float64{5, 9, 2, 0})
	expectNote(t, []byte(gamma), Options{}, "energy,counts")
	_, frame = mustRead(t, change(".", ","), energy)
	expectValues(t, "energy", frame.X, []float64{3.25, 6, 9.25, 13})
	_, frame = mustRead(t, change("$MCA_CAL", "$OTHER"), energy)
	expectValues(t, "linear energy", frame.X, []float64{3, 5, 7, 9})

	uncalibrated, _, _ := strings.Cut(gamma, "$ENER")
	mustRefuse(t, []byte(uncalibrated+"$ENER_FIT:\n0 0\n"), energy, `no column "energy"`, "columns")
	mustRefuse(t, change(" 9\r\n", ""), Options{}, "channels 1 to 4, and has 3 counts", "")
	mustRefuse(t, change(" 9", " 9x"), Options{}, `"9x" on line 8`, "")
}

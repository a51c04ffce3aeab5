package input

import (
	"slices"
	"strings"
	"testing"
)

const jcampHeader = "##TITLE=test $$ a remark\n##JCAMP-DX=4.24\n##X_UNITS=1/CM\n##XFACTOR=2\n##YFACTOR=0.5\n" +
	"##FIRSTX=2\n##LASTX=20\n##FIRSTY=5\n##NPOINTS=10\n"

var (
	jcampX = []float64{2, 4, 6, 8, 10, 12, 14, 16, 18, 20}
	jcampY = []float64{5, 10, 15, 15, 15, -26, 0, 1, 2, 3}
)

const even = "##XYDATA=(X++(Y..Y))\n"

var jcampForms = map[string]string{
	"AFFN":                  even + "1 10 20 30 30 30\n6, -52, 0, 2, 4, 6\n",
	"exponents":             even + "1.0E+00 1.0E+01 2e1 300E-1 30 30\n6 -5.2E+01 0 2 4 6 $$ end\n",
	"PAC":                   even + "1+10+20+30+30+30-52\n7+0+2+4+6\n",
	"SQZ":                   even + "1A0B0C0C0C0e2\n7@BDF\n",
	"SQZ with DUP":          even + "1A0B0C0Ue2\n7@BDF\n",
	"DIF":                   even + "1A0J0J0%%q2\n6e2N2KKK\n10F\n",
	"DIF with DUP":          even + "1A0J0T%Tq2\n6e2N2KU\n10F\n",
	"DUP after a check":     even + "1A0J0T\n3C0Uq2N2KU\n",
	"no check after values": even + "1A0J0TC0T\n6e2N2KU\n",
	"pairs":                 "##XYPOINTS=(XY..XY)\n1,10; 2,20; 3,30\n4,30 5,30 6,-52\n7, 0\n8, 2\n9, 4\n10, 6\n",
	"falling pairs":         "##XYDATA=(XY..XY)\n10,6 9,4 8,2 7,0 6,-52 5,30 4,30 3,30 2,20 1,10\n",
	"decimal commas":        "##XYPOINTS=(XY..XY)\n1,0, 10,0\n2,0, 20,0\n3,30 4,30 5,30 6,-52 7,0 8,2 9,4 10,6\n",
	"peaks with widths":     "##PEAK TABLE=(XYW..XYW)\n1,10,1 2,20,1 3,30,1 4,30,1 5,30,1 6,-52,1 7,0,1 8,2,1 9,4,1 10,6,1\n",
}

func TestEveryFormOfJCAMPGivesTheSameSpectrum(t *testing.T) {
	for name, table := range jcampForms {
		t.Run(name, func(t *testing.T) {
			file, frame := mustRead(t, []byte(jcampHeader+table+"##END=\n"), Options{})
			expectValues(t, "x", frame.X, jcampX)
			expectValues(t, "y", frame.Values, jcampY)
			if frame.XLabel != "1/CM" || strings.HasPrefix(table, even) && file.Info.Notes != nil {
				t.Errorf("x is called %q in %+v", frame.XLabel, file.Info)
			}
		})
	}
}

func TestJCAMPIsCheckedAgainstItself(t *testing.T) {
	sound := jcampHeader + jcampForms["DIF"] + "##END=\n"
	change := func(from, to string) []byte { return []byte(strings.Replace(sound, from, to, 1)) }
	mustRefuse(t, change("q2", "q3"), Options{}, "line 12, the check value is -52, where the line above ends in -53", "")
	mustRefuse(t, change("NPOINTS=10", "NPOINTS=11"), Options{}, "promises 11 points", "")
	mustRefuse(t, change("J0J0", "J0*"), Options{}, `"*" is not a number`, "")
	mustRefuse(t, change("J0J0", "J0s999999999"), Options{}, "above the limit", "")
	mustRefuse(t, change("YFACTOR=0.5", "YFACTOR=half"), Options{}, "factor of Y", "")
	mustRefuse(t, []byte(jcampHeader+"##END=\n"), Options{}, "no spectrum", "")
	expectNote(t, change("FIRSTY=5", "FIRSTY=50"), Options{}, "FIRSTY is 50")
	expectNote(t, change("LASTX=20", "LASTX=200"), Options{}, "x may be wrong")

	_, frame := mustRead(t, []byte("##TITLE=\n"+even+"1 4 ?\n3 6\n##END="), Options{})
	expectValues(t, "x from the lines alone", frame.X, []float64{1, 2, 3})
	expectValues(t, "y with a gap", frame.Values, []float64{4, nan, 6})
}

const linked = `##TITLE=all
##DATA TYPE=LINK
##TITLE=sample
##YFACTOR=10
##XYPOINTS=(XY..XY)
1,4 2,5
##END=
##TITLE=dark frame
##XYPOINTS=(XY..XY)
1,1 2,2
##END=
##END=
`

const ntuples = `##TITLE=complex
##JCAMP-DX=5.0
##NTUPLES=NMR SPECTRUM
##VAR_NAME=FREQUENCY, SPECTRUM/REAL,
  SPECTRUM/IMAG, PAGE NUMBER
##SYMBOL=X, R, I, N
##VAR_DIM=3, 3, 3, 2
##FIRST=30, 2, 12, 1
##LAST=10, 6, 18, 2
##FACTOR=10, 2, 3, 1
##PAGE=N=1
##DATA TABLE=(X++(R..R)), XYDATA
3ABC
##PAGE=N=2
##DATA TABLE=(X++(I..I)), XYDATA
3DFF
##END NTUPLES=NMR SPECTRUM
##END=
`

func TestJCAMPBlocksAreAChoice(t *testing.T) {
	mustRefuse(t, []byte(linked), Options{}, `1 ("sample"), 2 ("dark frame")`, "block")
	mustRefuse(t, []byte(linked), Options{Block: "3"}, "no block", "block")
	file, frame := mustRead(t, []byte(linked), Options{Block: "dark"})
	expectValues(t, "the second block, without the first's factor", frame.Values, []float64{1, 2})
	if file.Info.Block != 2 || !slices.Equal(file.Info.Blocks, []string{"sample", "dark frame"}) {
		t.Errorf("got %+v", file.Info)
	}
	_, frame = mustRead(t, []byte(ntuples), Options{})
	expectValues(t, "x", frame.X, []float64{10, 20, 30})
	expectValues(t, "the real part", frame.Values, []float64{6, 4, 2})
	_, frame = mustRead(t, []byte(ntuples), Options{Block: "spectrum/imag"})
	expectValues(t, "the imaginary part", frame.Values, []float64{18, 18, 12})
}

func TestATableUnderDoubleHashesIsNotJCAMP(t *testing.T) {
	_, frame := mustRead(t, []byte("##TITLE=quartz\n##NAMES=Quartz\n"+clean+"##END=\n"), Options{})
	expectValues(t, "y", frame.Values, cleanY)
}

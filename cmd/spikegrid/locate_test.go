package main

import (
	"context"
	"encoding/binary"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"example.org/spikegrid/locate"
)

const (
	signalHeader = "x,weight,area,background,sigma,x_error"
	imageHeader  = "frame,x,y,weight,area,background,sigma_x,sigma_y,x_error,y_error"
)

func bell(distance float64) float64 { return math.Exp(-distance * distance / (2 * 1.5 * 1.5)) }

// spectrum has one line of height 80 and σ = 0.75, at 510.15.
func spectrum() string {
	text := "nm;counts\n"
	for i := range 60 {
		text += fmt.Sprintf("%g;%.6f\n", 500+float64(i)/2, 10+80*bell(float64(i)-20.3))
	}
	return text
}

const stackWidth, stackHeight = 24, 16

// spotIn is where a frame of the stack has its source, in pixels.
func spotIn(frame int) (x, y float64) { return 4.3 + float64(frame)/2, 8.6 }

// stack is a 16-bit TIFF with one page per frame.
func stack(frames int) string {
	le := binary.LittleEndian
	const pixelBytes, directoryBytes = 2 * stackWidth * stackHeight, 2 + 4*12 + 4
	data := []byte("II*\x00\x08\x00\x00\x00")
	for frame := 1; frame <= frames; frame++ {
		pixels, next := len(data)+directoryBytes, len(data)+directoryBytes+pixelBytes
		data = le.AppendUint16(data, 4)
		for _, tag := range [][2]int{{256, stackWidth}, {257, stackHeight}, {258, 16}, {273, pixels}} {
			data = le.AppendUint32(append(le.AppendUint16(data, uint16(tag[0])), 4, 0, 1, 0, 0, 0), uint32(tag[1]))
		}
		if frame == frames {
			next = 0
		}
		data = le.AppendUint32(data, uint32(next))
		x, y := spotIn(frame)
		for i := range stackWidth * stackHeight {
			value := 100 + 9000*bell(math.Hypot(float64(i%stackWidth)+0.5-x, float64(i/stackWidth)+0.5-y))
			data = le.AppendUint16(data, uint16(math.Round(value)))
		}
	}
	return string(data)
}

// inFolder moves the test to a folder that holds these files.
func inFolder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// table checks the exit status and the header, and returns the rows.
func (tr transcript) table(t *testing.T, header string) [][]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(tr.out)).ReadAll()
	if err != nil || tr.status != exitOK || len(records) == 0 || strings.Join(records[0], ",") != header {
		t.Fatalf("exit %d, want the header %s: %v\n%s%s", tr.status, header, err, tr.out, tr.err)
	}
	return records[1:]
}

func expectFields(t *testing.T, fields []string, want ...float64) {
	t.Helper()
	for i, w := range want {
		if got, err := strconv.ParseFloat(fields[i], 64); err != nil || math.Abs(got-w) > 1e-3*w {
			t.Fatalf("got %v, want %v", fields, want)
		}
	}
}

func TestLocateReportsASignalInItsOwnUnits(t *testing.T) {
	inFolder(t, map[string]string{"line.txt": spectrum()})
	file := invoke(t.Context(), "", "locate", "line.txt")
	rows := file.table(t, signalHeader)
	expectFields(t, rows[0], 510.15, 80, 80*0.75*math.Sqrt(2*math.Pi), 10, 0.75)
	if len(rows) != 1 || !strings.Contains(file.err, "sigma 0.75") || !strings.Contains(file.err, "converged, gap") || !strings.Contains(file.err, "times the noise") {
		t.Errorf("got %v", file)
	}
	piped := invoke(t.Context(), spectrum(), "locate", "--quiet", "-", "--columns", "nm,2")
	if piped.out != file.out || piped.err != "" {
		t.Errorf("from a pipe: %v", piped)
	}
}

func TestLocateKeepsAStackInOrderOnAnyNumberOfCores(t *testing.T) {
	inFolder(t, map[string]string{"stack": stack(20)})
	one := invoke(t.Context(), "", "locate", "stack", "--pixel-size", "100", "--jobs", "1")
	rows := one.table(t, imageHeader)
	for i, row := range rows {
		x, y := spotIn(i + 1)
		expectFields(t, row, float64(i+1), 100*x, 100*y, 9000)
	}
	if many := invoke(t.Context(), "", "locate", "stack", "--pixel-size", "100", "--jobs", "7"); len(rows) != 20 || many != one {
		t.Errorf("got %v, and with one job %v", many, one)
	}
}

func TestLocateWritesThunderSTORMsColumns(t *testing.T) {
	inFolder(t, map[string]string{"a": stack(2), "b": stack(1)})
	rows := invoke(t.Context(), "", "locate", "a", "b", "--format", "thunderstorm", "--pixel-size", "100", "--sigma", "1.5", "--offset", "60", "--gain", "2").
		table(t, "id,frame,x [nm],y [nm],sigma [nm],intensity [photon],offset [photon],bkgstd [photon],uncertainty_xy [nm]")
	expectFields(t, rows[2], 3, 3, 480, 860, 150, 4500*2*math.Pi*1.5*1.5, 20)
}

func TestLocateKeepsFileNamesAsText(t *testing.T) {
	inFolder(t, map[string]string{"=1+1": spectrum(), "a, b": spectrum()})
	rows := invoke(t.Context(), "", "locate", "=1+1", "a, b").table(t, "file,"+signalHeader)
	if len(rows) != 2 || rows[0][0] != "'=1+1" || rows[1][0] != "a, b" {
		t.Errorf("got %v", rows)
	}
}

type locateDocument struct {
	Version  int
	Complete bool
	Frames   []struct {
		File      string
		Frame     int
		Estimates locate.Estimates
		locate.Report
	}
}

func (tr transcript) document(t *testing.T, exit int) (d locateDocument) {
	t.Helper()
	if err := json.Unmarshal([]byte(tr.out), &d); err != nil || tr.status != exit || d.Version != 1 {
		t.Fatalf("exit %d, want %d: %v\n%s%s", tr.status, exit, err, tr.out, tr.err)
	}
	return d
}

func TestLocatesJSONCertifiesTheSceneThatItCanPrint(t *testing.T) {
	inFolder(t, map[string]string{"line": spectrum(), "stack": stack(2)})
	d := invoke(t.Context(), "", "locate", "line", "stack", "--format", "json").document(t, exitOK)
	if len(d.Frames) != 3 || !d.Complete || d.Frames[2].File != "stack" || d.Frames[2].Frame != 2 {
		t.Fatalf("got %+v", d)
	}
	var solved struct{ Objective, LowerBound float64 }
	printed := invoke(t.Context(), "", "locate", "line", "--format", "scene")
	if err := json.Unmarshal([]byte(invoke(t.Context(), printed.out, "solve", "-").out), &solved); err != nil {
		t.Fatal(err)
	}
	if first := d.Frames[0]; solved.Objective != first.Objective || solved.LowerBound != first.LowerBound {
		t.Errorf("solve gives %+v, and locate %+v", solved, first)
	}
}

func TestLocateExitsWith3AtALimit(t *testing.T) {
	d := invoke(t.Context(), stack(1), "locate", "-", "--seconds", "1e-9", "--format", "json").document(t, exitLimit)
	if d.Frames[0].Status != "time-limit" {
		t.Errorf("got %+v", d)
	}
}

// cancelling is an output that interrupts the run at its first write.
type cancelling struct {
	strings.Builder
	cancel context.CancelFunc
}

func (c *cancelling) WriteString(text string) (int, error) {
	c.cancel()
	return c.Builder.WriteString(text)
}

func TestAnInterruptedLocateKeepsTheFramesBefore(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	out, log := &cancelling{cancel: cancel}, &strings.Builder{}
	status := run(ctx, console{strings.NewReader(stack(30)), out, log}, []string{"locate", "-", "--format", "json"})
	d := transcript{status, out.String(), log.String()}.document(t, exitLimit)
	if d.Complete || len(d.Frames) != 1 || !strings.Contains(log.String(), "after 1 of 30 frames") {
		t.Errorf("got %+v, and %s", d, log)
	}
}

func TestLocateRefusesBadInputInOneLine(t *testing.T) {
	inFolder(t, map[string]string{"line": spectrum(), "stack": stack(2), "doubt": "1\t987\n2\t1,234\n", "cut": stack(2)[:1000], "blocks": twoBlocks(), "a.png": spectrum()})
	for args, cause := range map[string]string{
		"":                                 "needs a file",
		"line absent":                      "absent: no such file",
		".":                                "is a directory",
		"line doubt":                       "doubt: 1,234 on line 2 may be a fraction or thousands",
		"doubt":                            "(--decimal)",
		"cut":                              "cut: the TIFF is damaged",
		"line --columns 1,volts":           `no column "volts"`,
		"line --sigma 0":                   "--sigma",
		"line --sigma 900":                 "--sigma: is 900, wider than the data",
		"line --pixel-size 2":              "--pixel-size: is for images",
		"line --crop 1":                    "X0,X1[,Y0,Y1]",
		"line --loss huber":                "--loss: must be one of squares, poisson",
		"line stack":                       "different columns",
		"line --format thunderstorm":       "for images",
		"stack --format scene":             "--frames",
		"line --pixel-size 1":              "--pixel-size: is for images",
		"line --frames 1":                  "--frames: is for images",
		"line --block 2":                   "(--block)",
		"line --channel 1":                 "(--channel)",
		"stack --columns 1,2":              "(--columns)",
		"stack --channel 2":                "(--channel)",
		"blocks":                           "(--block or --lines)",
		"line --plot a.gif":                ".png, .svg or .pdf",
		"line --plot absent/a.png":         "no such file",
		"a.png --plot ./a.png":             "would overwrite the data",
		"line line --plot b.png":           "one file",
		"line line --proofs out":           "overwrite each other",
		"line --format scene --plot b.png": "solves nothing",
		"stack --frames 3":                 "the last frame is 2",
	} {
		tr := invoke(t.Context(), "", strings.Fields("locate "+args)...)
		if tr.status != exitBadInput || tr.out != "" || strings.Count(tr.err, "\n") != 1 || !strings.Contains(tr.err, cause) {
			t.Errorf("locate %s: got %+v, want %q", args, tr, cause)
		}
	}
}

func TestALocateThatEndsBeforeAnySourcePrintsAnEmptyAnswer(t *testing.T) {
	for format, want := range map[string]string{"csv": signalHeader + "\n", "json": "{\"version\":1,\"frames\":[\n],\"complete\":false}\n"} {
		var out strings.Builder
		c, s := console{strings.NewReader(spectrum()), &out, io.Discard}, &locateSettings{format: format, jobs: 1}
		files, err := surveyFiles(t.Context(), c, []string{"-"}, s)
		if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if status, err := locateFiles(ctx, c, files, s); status != exitLimit || out.String() != want || !strings.Contains(err.Error(), "before any source") {
			t.Errorf("exit %d, %v, and %q", status, err, &out)
		}
	}
}

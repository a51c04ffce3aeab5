package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// hyperstack is a noisy ImageJ stack of 100 nm pixels, with one directory. Channel c
// has its one spot at spotIn(time % 20), c pixels higher and 1 + c/2 times as wide. Pixel (20, 2) is hot.
func hyperstack(channels, slices, times int) string {
	le, random := binary.LittleEndian, rand.New(rand.NewPCG(1, 2))
	images := channels * slices * times
	description := fmt.Sprintf("ImageJ=1.54\nimages=%d\nchannels=%d\nslices=%d\nframes=%d\nhyperstack=true\nunit=micron\n\x00", images, channels, slices, times)
	const resolution = 8 + 2 + 7*12 + 4
	data := le.AppendUint16([]byte("II*\x00\x08\x00\x00\x00"), 7)
	for _, tag := range [][4]int{
		{256, 4, 1, stackWidth}, {257, 4, 1, stackHeight}, {258, 4, 1, 16}, {270, 2, len(description), resolution + 8},
		{273, 4, 1, resolution + 8 + len(description)}, {282, 5, 1, resolution}, {283, 5, 1, resolution},
	} {
		data = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(data, uint16(tag[0])), uint16(tag[1])), uint32(tag[2])), uint32(tag[3]))
	}
	data = append(le.AppendUint32(le.AppendUint32(le.AppendUint32(data, 0), 10), 1), description...)
	for image := range images {
		c := float64(image % channels)
		x, y := spotIn(image / channels / slices % 20)
		for i := range stackWidth * stackHeight {
			value := 100 + 900*bell(math.Hypot(float64(i%stackWidth)+0.5-x, float64(i/stackWidth)+0.5-y+c)/(1+c/2))
			if i == 2*stackWidth+20 {
				value += 2000
			}
			data = le.AppendUint16(data, uint16(math.Round(value+math.Sqrt(value)*random.NormFloat64())))
		}
	}
	return string(data)
}

func twoBlocks() string {
	return "# Region: first\n" + spectrum() + "\n# Region: second\n" + strings.ReplaceAll(spectrum(), "\n5", "\n3")
}

func number(t *testing.T, field string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(field, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func (tr transcript) says(t *testing.T, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(tr.err, phrase) {
			t.Errorf("standard error lacks %q:\n%s", phrase, tr.err)
		}
	}
}

func TestLocatePicksABlock(t *testing.T) {
	expectFields(t, invoke(t.Context(), twoBlocks(), "locate", "-", "--block", "second").table(t, signalHeader)[0], 310.15, 80)
}

func TestLocateSolvesChannelsApartAndOffersThePixelSize(t *testing.T) {
	file := hyperstack(2, 1, 6)
	both := invoke(t.Context(), file, "locate", "-")
	rows := both.table(t, imageHeader+",channel")
	for i, row := range rows {
		x, _ := spotIn(i / 2)
		if row[0] != strconv.Itoa(i/2+1) || row[10] != strconv.Itoa(i%2+1) ||
			math.Abs(number(t, row[1])-x) > 5*number(t, row[8]) || math.Abs(number(t, row[6])-1.5-0.75*float64(i%2)) > 0.15 {
			t.Errorf("row %d is %v", i, row)
		}
	}
	both.says(t, "--pixel-size 100", "channel 2: in 6 frames, sources 6", "channel 1: outlier at x = 20.5, y = 2.5, in 6 of 6 frames")

	second := slices.DeleteFunc(rows, func(row []string) bool { return row[10] != "2" })
	if got := invoke(t.Context(), file, "locate", "-", "--channel", "2").table(t, imageHeader+",channel"); len(got) != 6 || !slices.EqualFunc(got, second, slices.Equal) {
		t.Errorf("channel 2 alone is %v, and beside the first %v", got, second)
	}
	if given := invoke(t.Context(), file, "locate", "-", "--frames", "1", "--pixel-size", "100"); strings.Contains(given.err, "states") {
		t.Errorf("the pixel size is still offered: %s", given.err)
	}
}

func TestLocateNamesSlicesAndTimes(t *testing.T) {
	rows := invoke(t.Context(), hyperstack(1, 3, 2), "locate", "-", "--frames", "5").table(t, imageHeader+",slice,time,position")
	if len(rows) != 1 || rows[0][0] != "5" || !slices.Equal(rows[0][10:], []string{"2", "2", "1"}) {
		t.Errorf("got %v", rows)
	}
}

func TestRangesOfFramesConcatenateToTheWholeRun(t *testing.T) {
	for channels := 1; channels <= 2; channels++ {
		file := hyperstack(channels, 1, 14)
		whole := invoke(t.Context(), file, "locate", "-", "--jobs", "3").out
		joined, _, _ := strings.Cut(whole, "\n")
		joined += "\n"
		for _, frames := range []string{"1", "2-9", "10-1000"} {
			_, rows, _ := strings.Cut(invoke(t.Context(), file, "locate", "-", "--frames", frames, "--jobs", "1").out, "\n")
			joined += rows
		}
		if joined != whole || strings.Count(whole, "\n") != 1+14*channels {
			t.Errorf("the parts give\n%s\nand the whole\n%s", joined, whole)
		}
	}
}

func TestVerifyProvesWhatLocateSaves(t *testing.T) {
	inFolder(t, map[string]string{"line": spectrum(), "stack": hyperstack(2, 1, 2)})
	args := []string{"locate", "line", "stack", "--format", "json"}
	saving := invoke(t.Context(), "", append(args, "--proofs", "proofs")...)
	if plain := invoke(t.Context(), "", args...); plain != saving {
		t.Errorf("--proofs changes the answer:\n%v\n%v", plain, saving)
	}
	frames := saving.document(t, exitOK).Frames
	for i, stem := range map[int]string{0: "proofs/line-1", 4: "proofs/stack-c2-2"} {
		proven := invoke(t.Context(), "", "verify", stem+".scene.json", stem+".result.json")
		if proven.status != exitOK || !strings.Contains(proven.out, fmt.Sprint(frames[i].LowerBound)) {
			t.Errorf("%s: got %+v, want the bound %v", stem, proven, frames[i].LowerBound)
		}
	}
	if other := invoke(t.Context(), "", "verify", "proofs/stack-c1-1.scene.json", "proofs/stack-c1-2.result.json"); other.status == exitOK {
		t.Error("one frame's result was proven for another")
	}
}

func TestLocateWarnsOfAPoorFit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var line strings.Builder
	for i := range 300 {
		fmt.Fprintln(&line, i, 500+2000*bell(float64(i-80)/2)+random.NormFloat64())
	}
	if tr := invoke(t.Context(), line.String(), "locate", "-"); tr.status != exitOK || strings.Contains(tr.err, "warning") {
		t.Errorf("a good fit: %+v", tr)
	}
	invoke(t.Context(), line.String(), "locate", "-", "--shape", "lorentzian", "--sigma", "6").says(t, "warning: ")
}

func TestLocateSaysThatAGapIsWide(t *testing.T) {
	tr := invoke(t.Context(), hyperstack(1, 1, 1), "locate", "-", "--seconds", "1e-9")
	if tr.says(t, "stopped early (time-limit), and the gap is still wide"); tr.status != exitLimit {
		t.Errorf("got %+v", tr)
	}
}

func TestLocatePlots(t *testing.T) {
	inFolder(t, map[string]string{"line": spectrum(), "stack": hyperstack(1, 1, 3)})
	for args, marks := range map[string][]string{
		"line --plot out.svg":             {">data<", ">fit<", ">background<", ">peaks<", ">residual<", ">nm<", "Sources: 1."},
		"stack --frames 2 --plot out.svg": {"stack, frame 2", "Data and sources", "Fit (", "Background (", "Residual ("},
		"stack --plot out.svg":            {"All 3 frames: 3 sources"},
		"line --plot out.PDF":             {"%PDF"},
		"line --plot out.png":             {"PNG"},
	} {
		words := strings.Fields("locate " + args)
		tr := invoke(t.Context(), "", words...)
		picture, err := os.ReadFile(words[len(words)-1])
		for _, mark := range marks {
			if tr.status != exitOK || !bytes.Contains(picture, []byte(mark)) {
				t.Errorf("%s: no %q: %v, %+v", args, mark, err, tr)
			}
		}
		if marks[0] == "PNG" {
			if _, err := png.Decode(bytes.NewReader(picture)); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestLocatesJSONNamesTheChannelAndListsOutliers(t *testing.T) {
	var d struct {
		Frames []struct {
			Frame, Channel int
			Outliers       []struct{ Position []float64 }
		}
	}
	tr := invoke(t.Context(), hyperstack(2, 1, 2), "locate", "-", "--format", "json")
	if err := json.Unmarshal([]byte(tr.out), &d); err != nil || len(d.Frames) != 4 {
		t.Fatal(err, tr)
	}
	if f := d.Frames[1]; f.Frame != 1 || f.Channel != 2 || len(f.Outliers) != 1 {
		t.Errorf("got %+v", f)
	}
}

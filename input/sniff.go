package input

import (
	"context"
	"io"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/fits"
	"example.org/spikegrid/input/internal/format"
	"example.org/spikegrid/input/internal/jcamp"
	"example.org/spikegrid/input/internal/png"
	"example.org/spikegrid/input/internal/spe"
	"example.org/spikegrid/input/internal/table"
	"example.org/spikegrid/input/internal/text"
	"example.org/spikegrid/input/internal/tiff"
)

// binaries are the formats told by their first bytes, each with the options that it takes.
var binaries = []struct {
	name, takes string
	magic       []string
	open        func(context.Context, *io.SectionReader, format.Options) (*format.File, error)
}{
	{"a PNG image", "channel", []string{"\x89PNG"}, png.Open},
	{"a TIFF image", "channel", []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, tiff.Open},
	{"a FITS file", "block columns", []string{"SIMPLE  ="}, fits.Open},
}

// texts are the formats told by their lines. Text that is none of them is a table.
var texts = []struct {
	name, takes string
	matches     func(lines []string) bool
	open        func(context.Context, []string, format.Options) (*format.File, error)
}{
	{"a JCAMP-DX file", "block columns", jcamp.Matches, jcamp.Open},
	{"an ORTEC spectrum", "columns", spe.Matches, spe.Open},
}

const (
	saveAsImage = "save it as TIFF or PNG"
	saveAsTable = "save the sheet as CSV, or copy and paste its cells"
	export      = "export the spectrum as CSV or JCAMP-DX"
	unpack      = "unpack it first"
)

// foreign lists files that people bring and that we do not read, with the way out.
var foreign = []struct{ magic, name, advice string }{
	{"\xff\xd8\xff", "a JPEG image, whose compression distorts small sources", "use the original, as TIFF or PNG"},
	{"GIF87a", "a GIF image", saveAsImage},
	{"GIF89a", "a GIF image", saveAsImage},
	{"PK\x03\x04", "a workbook or a ZIP archive", saveAsTable},
	{"\xd0\xcf\x11\xe0", "an Excel 97 workbook or another Office file", saveAsTable},
	{"\x1f\x8b", "a gzip archive", unpack},
	{"7z\xbc\xaf", "a 7-Zip archive", unpack},
	{"%PDF-", "a PDF document", "use the data that it was made from"},
	{"\x89HDF", "an HDF5 file", "export the data as CSV or TIFF"},
	{"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"},
	{"MATLAB 5.0 MAT-file", "a MATLAB file", "write it with writematrix"},
	{"VAMAS Surface", "a VAMAS file", export},
	{"A004", "an IEC 61455 spectrum", "export it as .Spe or CSV"},
	{"RAW1.0", "a Bruker RAW file", export},
	{"RAW4.0", "a Bruker RAW file", export},
	{"\x0a\x0a\xfe\xfe", "a Bruker OPUS file", export},
	{"Spectral Data File", "an OMNIC file", export},
	{"WDF1", "a Renishaw WiRE file", export},
	{"ZISRAWFILE", "a Zeiss CZI image", "export it as OME-TIFF"},
	{"\xda\xce\xbe\x0a", "a Nikon ND2 image", "export it as OME-TIFF"},
}

// read tells a file's type and hands it to its reader.
func read(ctx context.Context, content *io.SectionReader, options Options) (*format.File, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	if content.Size() == 0 {
		return nil, format.Errorf("the file is empty")
	}
	head := make([]byte, min(content.Size(), 64))
	if err := format.ReadAt(content, head, 0); err != nil {
		return nil, err
	}
	begins := func(magic string) bool { return strings.HasPrefix(string(head), magic) }
	for _, f := range binaries {
		if slices.ContainsFunc(f.magic, begins) {
			if err := options.allow(f.takes, f.name); err != nil {
				return nil, err
			}
			return f.open(ctx, content, format.Options(options))
		}
	}
	for _, f := range foreign {
		if begins(f.magic) {
			return nil, format.Errorf("this is %s: %s", f.name, f.advice)
		}
	}
	return readText(ctx, content, options)
}

func readText(ctx context.Context, content *io.SectionReader, options Options) (*format.File, error) {
	lines, err := text.Lines(ctx, content)
	if err != nil {
		return nil, err
	}
	if slices.Contains(lines, "loop_") && options.Lines == nil {
		return nil, format.Errorf("this is a CIF file, which has many tables: say which lines to read").SettledBy("lines")
	}
	name, takes, open := "plain text", "block columns decimal layout lines", table.Open
	for _, f := range texts {
		if f.matches(lines) {
			name, takes, open = f.name, f.takes, f.open
		}
	}
	if err := options.allow(takes, name); err != nil {
		return nil, err
	}
	return open(ctx, lines, format.Options(options))
}

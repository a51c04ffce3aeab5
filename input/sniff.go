package input

import (
	"io"
	"strings"
)

type reader func(content *io.SectionReader, options Options) (*File, error)

const (
	saveAsImage = "save it as TIFF or PNG"
	saveAsTable = "save the sheet as CSV, or copy and paste its cells"
	unpack      = "unpack it first"
)

// foreign lists files that people bring and that we do not read, with the way out.
var foreign = []struct{ magic, name, advice string }{
	{"\xff\xd8\xff", "a JPEG image, whose compression distorts small sources", "use the original, as TIFF or PNG"},
	{"GIF87a", "a GIF image", saveAsImage},
	{"GIF89a", "a GIF image", saveAsImage},
	{"SIMPLE  =", "a FITS file", saveAsImage},
	{"PK\x03\x04", "a workbook or a ZIP archive", saveAsTable},
	{"\xd0\xcf\x11\xe0", "an Excel 97 workbook or another Office file", saveAsTable},
	{"\x1f\x8b", "a gzip archive", unpack},
	{"7z\xbc\xaf", "a 7-Zip archive", unpack},
	{"%PDF-", "a PDF document", "use the data that it was made from"},
	{"\x89HDF", "an HDF5 file", "export the data as CSV or TIFF"},
	{"\x93NUMPY", "a NumPy array", "write it with numpy.savetxt"},
	{"MATLAB 5.0 MAT-file", "a MATLAB file", "write it with writematrix"},
}

// readerFor tells a file's type from its first bytes.
func readerFor(head string) (reader, error) {
	if strings.HasPrefix(head, "\x89PNG") {
		return openPNG, nil
	}
	switch head[:min(4, len(head))] {
	case "II*\x00", "MM\x00*", "II+\x00", "MM\x00+":
		return openTIFF, nil
	}
	for _, f := range foreign {
		if strings.HasPrefix(head, f.magic) {
			return nil, errorf("this is %s: %s", f.name, f.advice)
		}
	}
	return openText, nil
}

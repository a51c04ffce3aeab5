package table

import (
	"bufio"
	"encoding/csv"
	"slices"
	"strings"

	"example.org/spikegrid/input/internal/format"
)

// Two delimiters that are no single character.
const (
	spaces    = ' ' // any run of spaces and tabs
	undivided = 0   // one field a line
)

// dialect splits lines into fields.
type dialect struct {
	delimiter rune
	fields    []string
	buffer    *bufio.Reader
}

// split returns a line's trimmed fields, valid until the next call: none for
// a blank line or a comment, and at most one more than MaxColumns.
func (d *dialect) split(line string) []string {
	if _, isComment := d.cutComment(line); isComment {
		return nil
	}
	d.fields = d.fields[:0]
	if strings.Contains(line, `"`) && d.splitQuoted(line) {
		return d.fields
	}
	if at := strings.Index(line, " #"); at > 0 && beginsRemark(line[:at], line[at+1:]) {
		line = line[:at]
	}
	if d.delimiter == spaces || d.delimiter == undivided {
		line = strings.TrimSpace(line)
	}
	if strings.Trim(line, " ") == "" {
		return nil
	}
	for more := true; more && len(d.fields) <= format.MaxColumns; {
		var field string
		if d.delimiter != spaces {
			field, line, more = strings.Cut(line, string(d.delimiter))
		} else if end := strings.IndexAny(line, " \t"); end >= 0 {
			field, line = line[:end], strings.TrimLeft(line[end:], " \t")
		} else {
			field, more = line, false
		}
		d.fields = append(d.fields, trimField(field))
	}
	return d.fields
}

func (d *dialect) splitQuoted(line string) bool {
	delimiter := d.delimiter
	switch delimiter {
	case spaces:
		line = strings.ReplaceAll(line, "\t", " ")
	case undivided:
		delimiter = '\t'
	}
	if strings.Count(line, string(delimiter)) > 32*format.MaxColumns {
		return false
	}
	if d.buffer == nil {
		d.buffer = bufio.NewReader(nil)
	}
	d.buffer.Reset(strings.NewReader(strings.Trim(line, " ")))
	reader := csv.NewReader(d.buffer)
	reader.Comma, reader.TrimLeadingSpace = delimiter, delimiter != '\t'
	fields, err := reader.Read()
	for _, field := range fields[:min(len(fields), format.MaxColumns+1)] {
		d.fields = append(d.fields, trimField(field))
	}
	if err != nil {
		d.fields = d.fields[:0]
	}
	return err == nil
}

// trimField removes padding, and the quotes that encoding/csv does not know or has refused.
func trimField(field string) string {
	field = strings.TrimSpace(field)
	if n := len(field); n >= 2 && field[0] == field[n-1] && (field[0] == '\'' || field[0] == '"') {
		return strings.TrimSpace(field[1 : n-1])
	}
	return field
}

// cutComment returns the text of a comment line.
func (d *dialect) cutComment(line string) (body string, isComment bool) {
	line = strings.TrimLeft(line, " \t")
	if line == "" {
		return "", false
	}
	switch line[0] {
	case '#':
		isComment = !beginsWithMissing(line)
	case '%', '!':
		isComment = true
	case '/':
		isComment = strings.HasPrefix(line, "//")
	case ';':
		isComment = d.delimiter != ';'
	}
	if isComment {
		return strings.TrimLeft(line, line[:1]), true
	}
	return "", false
}

// beginsRemark tells a comment at the end of a line from the # of a name such as "Scan #1".
func beginsRemark(before, text string) bool {
	last := before[strings.LastIndexAny(strings.TrimRight(before, " "), ",;|\t ")+1:]
	endsName := classify(strings.TrimSpace(last)) == word
	return !beginsWithMissing(text) && (!endsName || strings.HasPrefix(text, "# ") && !strings.ContainsAny(text, ";\t"))
}

// beginsWithMissing tells a spreadsheet's #N/A or #DIV/0! from a comment.
func beginsWithMissing(text string) bool {
	if end := strings.IndexAny(text, ",;| \t"); end >= 0 {
		text = text[:end]
	}
	return classify(text) == missing
}

// joinQuotedLines mends a spreadsheet's cell that has a line break in it. The
// break must close within two lines, so a stray quote cannot swallow the data.
func joinQuotedLines(lines []string) {
	unbalanced := func(line string) bool { return strings.Count(line, `"`)%2 == 1 }
	for i, line := range lines {
		if !unbalanced(line) {
			continue
		}
		if before := line[:strings.LastIndex(line, `"`)]; before != "" && !strings.ContainsAny(before[len(before)-1:], ",;\t") {
			continue
		}
		following := lines[i+1 : min(i+3, len(lines))]
		if last := slices.IndexFunc(following, unbalanced); last >= 0 {
			lines[i] = strings.Join(lines[i:i+last+2], " ")
			clear(following[:last+1])
		}
	}
}

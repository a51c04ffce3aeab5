package scene

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"iter"
	"unicode/utf16"
	"unicode/utf8"
)

// value is the text of one JSON value that is known to be well formed, which
// is what lets the functions below walk it without checks.
type value []byte

const jsonSpace = " \t\r\n"

// parse checks that data is exactly one JSON value, in UTF-8 or UTF-16.
func parse(data []byte) (value, error) {
	if len(data) > MaxBytes {
		return nil, refuse("scene", "is larger than the limit of %d MiB", MaxBytes>>20)
	}
	// NUL and Ctrl-Z are what some programs pad and end files with.
	text := bytes.TrimRight(toUTF8(data), jsonSpace+"\x00\x1a")
	if len(text) == 0 {
		return nil, refuse("scene", "is empty; expected a JSON object")
	}
	if !json.Valid(text) {
		var syntax *json.SyntaxError
		errors.As(json.Unmarshal(text, new(json.RawMessage)), &syntax)
		before := text[:max(syntax.Offset-1, 0)]
		line := bytes.Count(before, []byte{'\n'}) + 1
		column := utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:]) + 1
		return nil, refuse("scene", "is not valid JSON at line %d, column %d: %v", line, column, syntax)
	}
	if !utf8.Valid(text) {
		return nil, refuse("scene", "is neither UTF-8 nor UTF-16; save it as UTF-8")
	}
	return bytes.TrimLeft(text, jsonSpace), nil
}

// toUTF8 drops byte-order marks and converts UTF-16, which Windows PowerShell
// writes by default. JSON starts with ASCII, so a zero byte gives it away.
func toUTF8(data []byte) []byte {
	var order binary.ByteOrder
	switch {
	case len(data) < 2 || len(data)%2 != 0:
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0:
		order = binary.BigEndian
	case data[0] == 0xff && data[1] == 0xfe, data[1] == 0:
		order = binary.LittleEndian
	}
	if order != nil {
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		data = []byte(string(utf16.Decode(units)))
	}
	return bytes.TrimLeft(data, "\ufeff")
}

// items yields the elements of an array, or an object's keys and values in turn.
func (v value) items() iter.Seq[value] {
	return func(yield func(value) bool) {
		depth, start := 0, -1
		for i := 1; i < len(v); i++ {
			switch c := v[i]; {
			case depth == 0 && (c == ',' || c == ':' || c == ']' || c == '}' || c <= ' '):
				if start >= 0 && !yield(v[start:i]) {
					return
				}
				start = -1
				continue
			case start < 0:
				start = i
			}
			switch v[i] {
			case '[', '{':
				depth++
			case ']', '}':
				depth--
			case '"':
				for i++; v[i] != '"'; i++ {
					if v[i] == '\\' {
						i++
					}
				}
			}
		}
	}
}

// members yields the keys and values of an object.
func (v value) members() iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		var key value
		for item := range v.items() {
			if key == nil {
				key = item
			} else if yield(key.unquote(), item) {
				key = nil
			} else {
				return
			}
		}
	}
}

func (v value) unquote() string {
	if bytes.IndexByte(v, '\\') < 0 {
		return string(v[1 : len(v)-1])
	}
	var s string
	_ = json.Unmarshal(v, &s) // a well-formed string always decodes
	return s
}

func (v value) isNull() bool   { return v[0] == 'n' }
func (v value) isNumber() bool { return v[0] == '-' || v[0] >= '0' && v[0] <= '9' }

// String describes the value in a message, on one short line.
func (v value) String() string {
	switch v[0] {
	case '{':
		return "an object"
	case '[':
		return "a list"
	}
	return shorten(string(v))
}

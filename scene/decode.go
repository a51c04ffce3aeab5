package scene

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"example.org/spikegrid/core"
)

// Decode reads a scene from JSON. It checks the form: syntax, version, field
// names and types. [Scene.Build] checks the values.
//
// It is stricter than encoding/json, which ignores case, keeps the last of two
// equal keys, reads null as 0 and does not say which element of a list is wrong.
func Decode(data []byte) (Scene, error) {
	root, err := parse(data)
	if err != nil {
		return Scene{}, err
	}
	if root[0] != '{' {
		return Scene{}, refuse("scene", "must be a JSON object, not %v", root)
	}
	// A later version may have any fields, so it has to be named first.
	for key, v := range root.members() {
		if key == "version" {
			if version, err := strconv.ParseFloat(string(v), 64); err == nil && version > Version {
				return Scene{}, refuseVersion(version)
			}
			break
		}
	}
	var s Scene
	if err := decodeObject(root, reflect.ValueOf(&s).Elem(), ""); err != nil {
		return Scene{}, err
	}
	return s, nil
}

// UnmarshalJSON implements [encoding/json.Unmarshaler], as [Decode].
func (s *Scene) UnmarshalJSON(data []byte) error {
	decoded, err := Decode(data)
	if err == nil {
		*s = decoded
	}
	return err
}

func refuseVersion(version float64) error {
	if version < 1 {
		return refuse("version", "must be %d, not %s", Version, number(version))
	}
	return refuse("version", "this release reads version %d, not version %s; update Spikegrid", Version, number(version))
}

// maxWhole is the largest whole number that JavaScript holds exactly.
const maxWhole = 1<<53 - 1

func decodeValue(v value, dst reflect.Value, path string) error {
	switch dst.Kind() {
	case reflect.Pointer:
		dst.Set(reflect.New(dst.Type().Elem()))
		return decodeValue(v, dst.Elem(), path)
	case reflect.Struct:
		if v[0] != '{' {
			return refuse(path, "must be an object with the fields %s, not %v", strings.Join(fieldNames(dst.Type()), ", "), v)
		}
		return decodeObject(v, dst, path+".")
	case reflect.Slice:
		return decodeList(v, dst, path)
	case reflect.Map:
		return decodeNumbers(v, dst, path)
	case reflect.String:
		if v[0] != '"' {
			return refuse(path, "must be text in quotes, not %v", v)
		}
		dst.SetString(v.unquote())
	case reflect.Bool:
		if v[0] != 't' && v[0] != 'f' {
			return refuse(path, "must be true or false, not %v", v)
		}
		dst.SetBool(v[0] == 't')
	case reflect.Float64:
		x, ok := v.float()
		if !ok {
			return refuse(path, "must be a finite number, not %v", v)
		}
		dst.SetFloat(x)
	default:
		x, ok := v.float()
		if !ok || x != math.Trunc(x) {
			return refuse(path, "must be a whole number, not %v", v)
		}
		if math.Abs(x) > maxWhole || dst.OverflowInt(int64(x)) {
			return refuse(path, "is too large: %v", v)
		}
		dst.SetInt(int64(x))
	}
	return nil
}

func (v value) float() (x float64, ok bool) {
	if !v.isNumber() {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(v), 64)
	return x, err == nil
}

// decodeObject fills a struct. A field's scene tag is "required", or "nonzero"
// where Go's zero stands for a default and so cannot be a value.
func decodeObject(v value, dst reflect.Value, prefix string) error {
	t := dst.Type()
	names := fieldNames(t)
	seen := make([]bool, len(names))
	for key, member := range v.members() {
		i := slices.Index(names, key)
		if i < 0 {
			quoted := strconv.Quote(shorten(key))
			return refuse(prefix+quoted[1:len(quoted)-1], "unknown field; allowed are %s", strings.Join(names, ", "))
		}
		path, field, rule := prefix+key, dst.Field(i), t.Field(i).Tag.Get("scene")
		if seen[i] {
			return refuse(path, "is given twice")
		}
		seen[i] = true
		if member.isNull() && rule != "required" && mayBeNull(field.Type()) {
			continue
		}
		if err := decodeValue(member, field, path); err != nil {
			return err
		}
		if rule == "nonzero" && (field.IsZero() || field.CanFloat() && field.Float() == 0) {
			return refuse(path, "must not be %v; leave it out for the default", member)
		}
	}
	for i, name := range names {
		if !seen[i] && t.Field(i).Tag.Get("scene") == "required" {
			return refuse(prefix+name, "is required")
		}
	}
	return nil
}

// mayBeNull reports whether null stands for an absent value of this type. It
// never does for a number, since null is what JavaScript makes of NaN.
func mayBeNull(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct || t.Kind() == reflect.Map || t.Kind() == reflect.Slice && t != reflect.TypeFor[Widths]()
}

func decodeList(v value, dst reflect.Value, path string) error {
	t := dst.Type()
	if v[0] != '[' {
		if t != reflect.TypeFor[Widths]() {
			return refuse(path, "must be a list in square brackets, not %v", v)
		}
		dst.Set(reflect.MakeSlice(t, 1, 1))
		return decodeValue(v, dst.Index(0), path)
	}
	floats, limit := t.Elem().Kind() == reflect.Float64, MaxSpikes
	if floats {
		limit = core.MaxSamples
	}
	n := 0
	for range v.items() {
		if n++; n > limit {
			return refuse(path, "has more than the limit of %d entries", limit)
		}
	}
	dst.Set(reflect.MakeSlice(t, n, n))
	i := 0
	for item := range v.items() {
		// Bulk numbers take the first two cases, which spell out no path.
		if x, ok := item.float(); ok && floats {
			dst.Index(i).SetFloat(x)
		} else if item.isNull() && t == reflect.TypeFor[Values]() {
			dst.Index(i).SetFloat(math.NaN())
		} else if err := decodeValue(item, dst.Index(i), element(path, i)); err != nil {
			return err
		}
		i++
	}
	return nil
}

// maxNumbers limits an object of named numbers.
const maxNumbers = 64

func decodeNumbers(v value, dst reflect.Value, path string) error {
	if v[0] != '{' {
		return refuse(path, "must be an object of numbers, not %v", v)
	}
	numbers := map[string]float64{}
	for key, member := range v.members() {
		x, ok := member.float()
		_, twice := numbers[key]
		switch {
		case !ok:
			return refuse(path, "%q must be a finite number, not %v", shorten(key), member)
		case twice:
			return refuse(path, "%q is given twice", shorten(key))
		case len(numbers) == maxNumbers:
			return refuse(path, "has more than the limit of %d entries", maxNumbers)
		}
		numbers[key] = x
	}
	dst.Set(reflect.ValueOf(numbers))
	return nil
}

// fieldNames returns the JSON names of a struct's fields.
func fieldNames(t reflect.Type) []string {
	names := make([]string, t.NumField())
	for i := range names {
		names[i], _, _ = strings.Cut(t.Field(i).Tag.Get("json"), ",")
	}
	return names
}

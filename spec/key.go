package spec

import (
	"slices"
	"strings"

	"github.com/siccgen/siccgen/spec/internal/quantity"
)

// key describes one key of the format. Parsing, checking, writing and the schema all read it.
type key struct {
	name, title, doc string
	field            func(*Spec) any // a pointer to its place in a Spec
	synonyms         string          // other names that people try; offered, never accepted

	fallback string // the default, as it would be typed
	open     bool   // it may be left out with no default, which leaves the field zero

	// Numbers.
	units            quantity.Dimension
	min, max         float64
	bareMin, bareMax float64 // if set, a number without a unit is trusted only in this range
	likely           string  // units to try on a value out of range; default: all, in order
	small            string  // the unit in which values under 1 are written
	percentOf        string  // the key of which it may be a percentage
	infinite         bool    // inf is allowed
	plusMinus        bool    // it is a ± limit

	// Text.
	choices []choice
	check   func(string) error
}

// unknown is the value of a key whose field is a nil pointer.
const unknown = "unknown"

func findKey(name string) *key {
	all := keys()
	if i := slices.IndexFunc(all, func(k *key) bool { return k.name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

// splitKey returns a key's table, which is empty at the top of the file, and its own name.
func splitKey(name string) (table, leaf string) {
	if table, leaf, ok := strings.Cut(name, "."); ok {
		return table, leaf
	}
	return "", name
}

func tableOf(name string) string {
	table, _ := splitKey(name)
	return table
}

// get returns the key's value: a string, float64, Mode or []float64, or nil where it is left
// open or unknown.
func (k *key) get(s *Spec) any {
	var v any
	switch p := k.field(s).(type) {
	case *string:
		v = *p
	case *float64:
		v = *p
	case *int:
		v = float64(*p)
	case *Mode:
		v = *p
	case **float64:
		if *p != nil {
			return **p
		}
	case *[]float64:
		if len(*p) > 0 {
			return *p
		}
	}
	if k.open && (v == "" || v == 0.0) {
		return nil
	}
	return v
}

// set stores a value of the kind that get returns.
func (k *key) set(s *Spec, v any) {
	if v == nil {
		return
	}
	switch p := k.field(s).(type) {
	case *string:
		*p = v.(string)
	case *float64:
		*p = v.(float64)
	case *int:
		*p = int(v.(float64))
	case *Mode:
		*p = v.(Mode)
	case **float64:
		*p = new(v.(float64))
	case *[]float64:
		*p = v.([]float64)
	}
}

func fieldIs[T any](k *key) bool {
	_, ok := k.field(new(Spec)).(*T)
	return ok
}

func (k *key) whole() bool    { return fieldIs[int](k) }
func (k *key) nullable() bool { return fieldIs[*float64](k) }
func (k *key) list() bool     { return fieldIs[[]float64](k) }
func (k *key) numeric() bool  { return k.units != nil && !k.list() }
func (k *key) unit() string   { return k.units[0].Symbol }

// format writes a value exactly, as an override would give it.
func (k *key) format(v any) string {
	switch v := v.(type) {
	case string:
		return v
	case Mode:
		return v.String()
	case []float64:
		return strings.Join(formatOffsets(v), ", ")
	case float64:
		if k.small != "" && v > -1 && v < 1 {
			small, _ := k.units.Find(strings.ToLower(k.small))
			return small.Format(v)
		}
		return k.units[0].Format(v)
	}
	return unknown
}

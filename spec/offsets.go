package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/siccgen/siccgen/spec/internal/quantity"
	"github.com/siccgen/siccgen/spec/internal/source"
)

const maxOffsets = 16

// readOffsets takes a list, or one string of several offsets.
func (k *key) readOffsets(raw any) (any, error) {
	items, isList := raw.([]any)
	if !isList {
		text, err := numberText(raw)
		if err != nil {
			return nil, err
		}
		if items, err = splitOffsets(text); err != nil {
			return nil, err
		}
	}
	var offsets []float64
	for _, item := range items {
		text, err := numberText(item)
		if err != nil {
			return nil, err
		}
		v, err := k.number(text, new(Spec))
		if err != nil {
			return nil, err
		}
		offsets = append(offsets, v)
	}
	return offsets, k.checkOffsets(offsets)
}

// splitOffsets cuts after each percent sign, at a semicolon, and at a comma before a space. Any
// other comma is a decimal one, but only where the text shows that it separates offsets otherwise.
func splitOffsets(text string) ([]any, error) {
	list := strings.Trim(plainSpaces(text), "[] ")
	tight := strings.Contains(strings.ReplaceAll(list, ", ", ";"), "%,")
	list = strings.NewReplacer("%,", "%;", "%", "%;", ", ", ";").Replace(list)
	var items []any
	commas := false
	for item := range strings.SplitSeq(list, ";") {
		if item = strings.TrimSpace(item); item != "" {
			items, commas = append(items, item), commas || strings.Contains(item, ",")
		}
	}
	if commas && (tight || len(items) == 1) {
		return nil, fmt.Errorf(`in %s a comma may be a decimal mark or may separate offsets; write them as in "-0.5 %%, 0 %%, +0.5 %%"`, source.Excerpt(text))
	}
	return items, nil
}

func (k *key) checkOffsets(offsets []float64) error {
	if len(offsets) > maxOffsets {
		return fmt.Errorf("%d offsets are too many for one board; give at most %d", len(offsets), maxOffsets)
	}
	for i, v := range offsets {
		if err := k.checkNumber(v, new(Spec)); err != nil {
			return err
		}
		if slices.Contains(offsets[:i], v) {
			return fmt.Errorf("%s is there twice; remove one", k.format(v))
		}
	}
	return nil
}

func formatOffsets(offsets []float64) []string {
	texts := make([]string, len(offsets))
	for i, v := range offsets {
		if texts[i] = quantity.Fraction[0].Format(v); v > 0 {
			texts[i] = "+" + texts[i]
		}
	}
	return texts
}

package spec

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/siccgen/siccgen/spec/internal/source"
)

const maxModeM, maxModeP = 20, 10

// String returns "TM010", or "TM12,1,0" where an index has two digits.
func (m Mode) String() string {
	if m.M > 9 || m.P > 9 {
		return fmt.Sprintf("TM%d,%d,0", m.M, m.P)
	}
	return fmt.Sprintf("TM%d%d0", m.M, m.P)
}

func parseMode(text string) (Mode, error) {
	indices, isTM := strings.CutPrefix(strings.ToUpper(strings.TrimSpace(text)), "TM")
	indices = strings.Map(func(r rune) rune {
		if r >= '₀' && r <= '₉' {
			return r - '₀' + '0'
		}
		return r
	}, indices)
	fields := strings.FieldsFunc(indices, func(r rune) bool {
		return unicode.IsSpace(r) || strings.ContainsRune(",._-(){}", r)
	})
	if len(fields) == 1 && len(fields[0]) == 3 {
		fields = strings.Split(fields[0], "")
	}
	var n []int
	for _, field := range fields {
		if i, err := strconv.Atoi(field); err == nil {
			n = append(n, i)
		}
	}
	if !isTM || len(fields) != 3 || len(n) != 3 || n[2] != 0 {
		return Mode{}, fmt.Errorf(`%s is not a TMmp0 mode, the only kind that a thin cavity has; write "TM010", or "TM12,1,0" where an index has two digits`, source.Excerpt(text))
	}
	return Mode{M: n[0], P: n[1]}, nil
}

func checkMode(m Mode) error {
	if m.M < 0 || m.M > maxModeM || m.P < 1 || m.P > maxModeP {
		return fmt.Errorf(`%v is out of range; in TMmp0, m runs from 0 to %d and p from 1 to %d, and the lowest mode is "TM010"`, m, maxModeM, maxModeP)
	}
	return nil
}

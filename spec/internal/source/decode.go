// Package source turns a spec's bytes into TOML statements, each with its line.
//
// It hands the TOML library one statement at a time, so that one syntax error does not hide the
// next, and so that nesting is bounded before the library sees it.
package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// decode returns the text in UTF-8 with Unix line ends. A line that is not Unicode is read as
// Windows-1252, and listed in guessed if that reading may be wrong.
func decode(data []byte) (text string, guessed map[int]bool, err error) {
	text, err = widen(data)
	if err != nil {
		return "", nil, err
	}
	if strings.Contains(text, "\x00") {
		return "", nil, errors.New("this is not a text file; a spec is plain text in TOML")
	}
	if strings.HasPrefix(text, `{\rtf`) {
		return "", nil, errors.New("this is rich text; save the spec as plain text")
	}
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, lineEnd, "\n")
	}
	if utf8.ValidString(text) {
		return text, nil, nil
	}
	guessed = map[int]bool{}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if !utf8.ValidString(line) {
			runes := make([]rune, len(line))
			for j := range runes {
				runes[j] = charmap.Windows1252.DecodeByte(line[j])
			}
			lines[i], guessed[i+1] = string(runes), true
		}
	}
	return strings.Join(lines, "\n"), guessed, nil
}

// widen undoes UTF-16 and UTF-32. A spec starts with ASCII, so that without a byte-order mark
// the zero bytes show the encoding.
func widen(data []byte) (string, error) {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	zero := func(i int) bool { return i < len(data) && data[i] == 0 }
	var order binary.ByteOrder = binary.LittleEndian
	if starts("\xfe\xff") || zero(0) {
		order = binary.BigEndian
	}
	switch {
	case len(data)%4 == 0 && (zero(0) && zero(1) || zero(2) && zero(3)):
		runes := make([]rune, len(data)/4)
		for i := range runes {
			runes[i] = rune(order.Uint32(data[4*i:]))
		}
		return string(runes), nil
	case starts("\xff\xfe") || starts("\xfe\xff") || zero(0) || zero(1):
		if len(data)%2 != 0 {
			return "", errors.New("this is not a text file, or it is UTF-16 that was cut short; save the spec as UTF-8")
		}
		units := make([]uint16, len(data)/2)
		for i := range units {
			units[i] = order.Uint16(data[2*i:])
		}
		return string(utf16.Decode(units)), nil
	}
	return string(data), nil
}

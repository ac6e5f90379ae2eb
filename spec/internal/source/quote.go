package source

import (
	"fmt"
	"strings"
	"unicode"
)

// Quote writes text as a TOML string on one line.
func Quote(text string) string {
	text = strings.ReplaceAll(text, `\`, `\\`)
	return `"` + Printable(strings.ReplaceAll(text, `"`, `\"`)) + `"`
}

// Printable replaces what a terminal would not show with TOML's escapes.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\n':
			b.WriteString(`\n`)
		case unicode.IsPrint(r):
			b.WriteRune(r)
		case r > 0xffff:
			fmt.Fprintf(&b, `\U%08X`, r)
		default:
			fmt.Fprintf(&b, `\u%04X`, r)
		}
	}
	return b.String()
}

// Excerpt quotes the start of text for a message.
func Excerpt(text string) string { return Quote(clip(text, 70)) }

func clip(text string, length int) string {
	if runes := []rune(text); len(runes) > length {
		return string(runes[:length]) + "…"
	}
	return text
}

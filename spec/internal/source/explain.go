package source

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/BurntSushi/toml"
)

const typographicQuotes = "“”„‟‘’‚«»‹›″＂`´"

// explain says why a value is not TOML and, where the meaning is plain, shows the corrected line.
func (c chunk) explain(err error) error {
	if c.value == "" {
		return errors.New("the value is missing; give one, or remove the line")
	}
	if cause, fixed := mend(c.value); fixed != "" && c.first == c.last && len(fixed) < 200 {
		if _, err := decodeValue(fixed); err == nil {
			return fmt.Errorf("%s; write: %s = %s", cause, c.key, Printable(fixed))
		}
	}
	fix := "text goes in straight double quotes, and a list in brackets"
	if strings.Contains(c.value, `\`) {
		fix = `inside double quotes a backslash is written \\`
	}
	var syntax toml.ParseError
	if errors.As(err, &syntax) {
		err = errors.New(syntax.Message)
	}
	return fmt.Errorf("the value is not valid TOML (%s); %s", clip(Printable(err.Error()), 120), fix)
}

// mend guesses what a value was meant to be.
func mend(value string) (cause, fixed string) {
	for _, mark := range []string{";", "//"} {
		if before, _, ok := strings.Cut(value, mark); ok && !strings.Contains(value, "%") {
			if _, err := decodeValue(before); err == nil {
				return "a value is followed only by a comment, which starts with #", strings.TrimSpace(before)
			}
		}
	}
	if before, ok := strings.CutSuffix(value, ","); ok {
		if _, err := decodeValue(before); err == nil {
			return "a line does not end in a comma", before
		}
	}
	cause = "a value with a unit, a decimal comma or letters goes in a pair of quotes"
	if strings.ContainsAny(value, typographicQuotes) {
		cause = "TOML takes straight quotes, not typographic ones"
	}
	requote := func(text string) string {
		return Quote(strings.TrimFunc(text, func(r rune) bool {
			return unicode.IsSpace(r) || strings.ContainsRune(typographicQuotes+`"'`, r)
		}))
	}
	if list, ok := strings.CutPrefix(value, "["); ok {
		items := strings.Split(strings.ReplaceAll(strings.TrimRight(list, ", ]"), "%,", "%, "), ", ")
		for i, item := range items {
			items[i] = requote(item)
		}
		fixed = "[" + strings.Join(items, ", ") + "]"
	} else if inches, ok := strings.CutSuffix(value, `"`); ok && strings.Trim(inches, "0123456789. ") == "" {
		fixed = requote(strings.TrimSpace(inches) + " in")
	} else if value[0] != '{' {
		fixed = requote(value)
	}
	if strings.Contains(fixed, `\`) {
		return "", "" // quotes or escapes inside: the meaning is not plain
	}
	return cause, fixed
}

// notAssignment explains a line that is neither a header nor key = value.
func notAssignment(line string) error {
	fix := "write key = value, or start a comment with #"
	if strings.HasPrefix(line, "```") {
		fix = "remove this line, which is Markdown"
	}
	if key, value, ok := strings.Cut(line, ":"); ok && len(line) < 200 && keyName(key) != "" {
		if value = strings.TrimSpace(value); value != "" {
			if _, err := decodeValue(value); err != nil {
				value = Quote(value)
			}
			fix = "write: " + strings.TrimSpace(key) + " = " + Printable(value)
		}
	}
	return fmt.Errorf("cannot read %s; %s", Excerpt(line), fix)
}

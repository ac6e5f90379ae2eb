package source

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxDepth bounds both the brackets that are open at once and the parts of a dotted key.
const MaxDepth = 8

// chunk is the text of one statement, without its comments.
type chunk struct {
	first, last int    // lines
	key, value  string // either side of the first "="; a table's header is all key
	assigns     bool   // it has an "="
	deep        bool   // it is nested beyond MaxDepth
}

// splitter cuts text into chunks. It knows only TOML's strings, comments and brackets.
type splitter struct {
	rest string
	line int
}

func (s *splitter) next() chunk {
	c := chunk{first: s.line}
	var b strings.Builder
	depth, dots := 0, 0
	for s.rest != "" {
		r, size := utf8.DecodeRuneInString(s.rest)
		if r == '\n' && (depth <= 0 || !c.assigns) {
			break
		}
		switch {
		case r == '#':
			size = lineLength(s.rest)
		case r == '"' || r == '\'':
			size = stringLength(s.rest)
			b.WriteString(s.rest[:size])
		case r == '=' && !c.assigns:
			c.key, c.assigns = strings.TrimSpace(b.String()), true
			b.Reset()
		case r != '\n' && unicode.IsSpace(r), unicode.Is(unicode.Cf, r): // Cf has the byte-order mark
			b.WriteByte(' ')
		default:
			b.WriteRune(r)
		}
		switch {
		case r == '[' || r == '{':
			depth++
		case r == ']' || r == '}':
			depth--
		case r == '=' || r == ',':
			dots = 0
		case r == '.' && (depth != 0 || !c.assigns):
			dots++
		}
		c.deep = c.deep || depth > MaxDepth || dots >= MaxDepth
		s.skip(size)
	}
	c.last = s.line
	s.skip(min(1, len(s.rest)))
	if c.assigns {
		c.value = strings.TrimSpace(b.String())
	} else {
		c.key = strings.TrimSpace(b.String())
	}
	return c
}

func (s *splitter) skip(n int) {
	s.line += strings.Count(s.rest[:n], "\n")
	s.rest = s.rest[n:]
}

func lineLength(text string) int {
	if i := strings.IndexByte(text, '\n'); i >= 0 {
		return i
	}
	return len(text)
}

// stringLength measures the string that text starts with. One that is not closed runs to the end
// of its line or, if it opened with three quotes, of the text.
func stringLength(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\n' && len(quote) == 1:
			return i
		case text[i] == '\\' && quote[0] == '"' && !strings.HasPrefix(text[i+1:], "\n"):
			i++
		case strings.HasPrefix(text[i:], quote):
			end := i + len(quote)
			for len(quote) == 3 && end < len(text) && text[end] == quote[0] {
				end++ // the content may end in quotes
			}
			return end
		}
	}
	return len(text)
}

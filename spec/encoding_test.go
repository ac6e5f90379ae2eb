package spec

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const accented = "# Résonateur ±1 %\nname = \"5 µm\"\n" + minimal + "[copper]\nroughness\u00a0=\u00a0\"2\u00a0µm\"\n"

func encode(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestEncodingsAndLineEnds(t *testing.T) {
	want := mustParse(t, minimal, "name=5 µm", "copper.roughness=0.002").Spec
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252, charmap.Windows1250, charmap.ISO8859_15,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			saved := func(text string) string { return encode(t, e, strings.ReplaceAll(text, "\n", lineEnd)) }
			wantEqual(t, mustParse(t, saved(accented)).Spec, want)
			wantOne(t, mustFail(t, saved(accented+"finish = 1")), 11, "copper.finish", "text")
		}
	}
}

func TestLettersOfACodePageAreNotGuessed(t *testing.T) {
	text := encode(t, charmap.Windows1251, "name = \"фильтр\"\n"+minimal)
	wantOne(t, mustFail(t, text), 1, "name", "save the file as UTF-8")
	wantEqual(t, mustParse(t, "name = \"é\"\n# \xe9\n"+minimal).Spec.Name, "é")
}

func TestWhatIsNotTextIsSaidToBe(t *testing.T) {
	for _, text := range []string{"PK\x03\x04\x14\x00\x00\x00", "\xff\xfe[\x00c", `{\rtf1\ansi`} {
		wantOne(t, mustFail(t, text), 0, "", "text")
	}
}

package kicad_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/siccgen/siccgen/export/kicad"
	"github.com/siccgen/siccgen/geometry"
)

const foreignSymbol = `(symbol "R (odd)"   (in_bom yes) (on_board yes)
	(property "Reference" "R\")" (at 0 0 0)))`

const foreignLibrary = "(kicad_symbol_lib\r\n\t(version 20241229)\r\n\t" + foreignSymbol + ")"

func merged(t *testing.T, existing string, parts ...geometry.Part) string {
	t.Helper()
	text, err := kicad.MergeSymbols([]byte(existing), "lib", parts)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestPinsMatchThePads(t *testing.T) {
	numbers := func(pattern, text string) []string {
		var all []string
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
			all = append(all, match[1])
		}
		slices.Sort(all)
		return slices.Compact(all)
	}
	for _, p := range append(panel().Parts, resonator("closed", 0), resonator("one", 1)) {
		symbol := merged(t, "", p)
		pins, pads := numbers(`\(number "(\d+)"`, symbol), numbers(`\(pad "(\d+)"`, string(written(t, kicad.WriteFootprint, p)))
		if !slices.Equal(pins, pads) {
			t.Errorf("%s has pins %v and pads %v", p.Name, pins, pads)
		}
		if !strings.Contains(symbol, `"Footprint" "lib:`+p.Name+`"`) {
			t.Errorf("%s does not name its footprint", p.Name)
		}
	}
}

func TestKiCadLoadsSymbolsAndKeepsThemOurs(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "lib.kicad_sym")
	parts := panel().Parts
	put(t, path, []byte(merged(t, "", parts...)))
	kicadCLI(t, "sym", "upgrade", "--force", path)
	saved := string(get(t, path))
	if !strings.Contains(saved, `(property "Description" "Unplated hole for an M2.5 screw"`) {
		t.Error("KiCad lost a description")
	}

	saved = strings.TrimSuffix(strings.TrimSpace(saved), ")") + foreignSymbol + ")"
	put(t, path, []byte(merged(t, saved, parts[0], resonator("closed", 0))))
	kicadCLI(t, "sym", "export", "svg", "-o", filepath.Join(dir, "svg"), path)
	if drawn, err := os.ReadDir(filepath.Join(dir, "svg")); len(drawn) != 6 {
		t.Errorf("KiCad drew %v (%v), want three cavities, the connector, the hole and the foreign symbol", drawn, err)
	}
}

func TestMergeSymbols(t *testing.T) {
	a, b, changed := geometry.Part{Name: "a"}, geometry.Part{Name: "b", Ports: 1}, geometry.Part{Name: "a", Ports: 2}
	both := merged(t, foreignLibrary, b, a, b)
	if !strings.HasPrefix(both, strings.TrimSuffix(foreignLibrary, ")")) {
		t.Errorf("the foreign text has changed:\n%s", both)
	}
	for what, pair := range map[string][2]string{
		"order and repeats do not matter": {both, merged(t, foreignLibrary, a, b)},
		"a second run changes nothing":    {both, merged(t, both, a, b)},
		"parts may come one at a time":    {both, merged(t, merged(t, foreignLibrary, a), b)},
		"a symbol is replaced in place":   {merged(t, foreignLibrary, changed, b), merged(t, both, changed)},
	} {
		if pair[0] != pair[1] {
			t.Errorf("%s: got\n%s\nwant\n%s", what, pair[1], pair[0])
		}
	}
}

func TestMergeSymbolsRefuses(t *testing.T) {
	copied := strings.Replace(merged(t, "", geometry.Part{Name: "a"}), `(symbol "a"`, `(symbol "mine"`, 1)
	for _, c := range []struct{ existing, name, want string }{
		{foreignLibrary, "R (odd)", "did not write"},
		{copied, "mine", "did not write"},
		{foreignLibrary[:60], "a", "damaged"},
		{"(fp_lib_table)", "a", "not a KiCad symbol library"},
	} {
		_, err := kicad.MergeSymbols([]byte(c.existing), "lib", []geometry.Part{{Name: c.name}})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s into %.40q: got %v, want %q", c.name, c.existing, err, c.want)
		}
	}
}

func BenchmarkMergeSymbols(b *testing.B) {
	for _, count := range []int{100, 1000} {
		parts := make([]geometry.Part, count)
		for i := range parts {
			parts[i] = geometry.Part{Name: fmt.Sprint("part", i), Ports: 2}
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			var library []byte
			for b.Loop() {
				var err error
				if library, err = kicad.MergeSymbols(library, "lib", parts); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

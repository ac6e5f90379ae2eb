package kicad_test

import (
	"strings"
	"testing"

	"github.com/siccgen/siccgen/export/kicad"
)

func TestMergeTable(t *testing.T) {
	const (
		other = "(fp_lib_table\r\n\t(lib (name Other)(type KiCad)(uri \"/a b/(c).pretty\")(options \"\")(descr \"\"))"
		ours  = `  (lib (name "x")(type "KiCad")(uri "${KIPRJMOD}/x.pretty")(options "")(descr "Written by siccgen"))` + "\n"
		same  = `(fp_lib_table (lib (name x)(uri "$(KIPRJMOD)\\.\\x.pretty")(descr "the user's")))`
	)
	for existing, want := range map[string]string{
		"":              "(fp_lib_table\n  (version 7)\n" + ours + ")\n",
		other + ")\r\n": other + "\n" + ours + ")\r\n",
		same:            same,
	} {
		for _, input := range []string{existing, want} {
			if got, err := kicad.MergeFootprintTable([]byte(input), "x"); string(got) != want {
				t.Errorf("%q: got %q, %v; want %q", input, got, err, want)
			}
		}
	}
}

func TestMergeTableRefuses(t *testing.T) {
	for existing, want := range map[string]string{
		`(sym_lib_table (lib (name "x")(uri "/elsewhere/x.kicad_sym")))`: "/elsewhere/x.kicad_sym",
		`(sym_lib_table (lib (name "y")`:                                 "damaged",
		`(fp_lib_table)`:                                                 "sym_lib_table",
	} {
		if _, err := kicad.MergeSymbolTable([]byte(existing), "x"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", existing, err, want)
		}
	}
}

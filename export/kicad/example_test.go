package kicad_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/siccgen/siccgen/export/kicad"
	"github.com/siccgen/siccgen/geometry"
)

// A footprint carries the spec that it was made from.
func Example() {
	ring := geometry.Cavity{Wall: geometry.Wall{Radius: 8, Count: 36}, Drill: 0.8, Land: 1.2}
	part := ring.Part()
	part.Name, part.Spec = "ring", "[cavity]\nradius = \"8 mm\"\n"

	var file bytes.Buffer // ring.kicad_mod
	if err := kicad.WriteFootprint(&file, part); err != nil {
		log.Fatal(err)
	}
	spec, err := kicad.ReadSpec(file.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(spec)
	// Output:
	// [cavity]
	// radius = "8 mm"
}

func ExampleMergeSymbolTable() {
	table, err := kicad.MergeSymbolTable(nil, "cavities")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", table)
	// Output:
	// (sym_lib_table
	//   (version 7)
	//   (lib (name "cavities")(type "KiCad")(uri "${KIPRJMOD}/cavities.kicad_sym")(options "")(descr "Written by siccgen"))
	// )
}

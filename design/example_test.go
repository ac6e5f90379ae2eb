package design_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/siccgen/siccgen/design"
	"github.com/siccgen/siccgen/export/kicad"
	"github.com/siccgen/siccgen/spec"
)

func ExampleNew() {
	file, err := spec.Parse("resonator.toml", []byte(`
[cavity]
frequency = "10 GHz"
[substrate]
material = "RO4003C"
thickness = "20 mil"
[feed]
bandwidth = "100 MHz"
`))
	if err != nil {
		log.Fatal(err)
	}
	d, err := design.New(context.Background(), file.Spec)
	if err != nil {
		log.Fatal(file.Locate(err))
	}
	if err := kicad.WriteFootprint(io.Discard, d.Footprint); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f GHz: radius %.2f mm, iris %.2f mm\n", d.Frequency, d.Radius, d.Feed.Iris)
	// Output: 10.000 GHz: radius 6.14 mm, iris 4.21 mm
}

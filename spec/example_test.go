package spec_test

import (
	"fmt"

	"github.com/siccgen/siccgen/spec"
)

func Example() {
	text := []byte(`[cavity]
frequency = "10 GHz"

[substrate]
material = "Rogers RO4003C"
thickness = "20 mil"
`)
	file, err := spec.Parse("xband.toml", text, "cavity.frequency=9500 MHz")
	if err != nil {
		fmt.Println(err)
		return
	}
	s := file.Spec
	fmt.Println(s.Name, s.Cavity.Frequency, s.Cavity.Mode, s.Substrate.Permittivity, s.Substrate.Thickness)

	_, err = spec.Parse("xband.toml", append(text, "[copper]\nthickness = 1"...))
	fmt.Println(err)
	// Output:
	// xband 9.5 TM010 3.55 0.508
	// xband.toml:8: copper.thickness: 1 mm is out of range; use 1 um to 350 um; did you mean "1 oz"?
}

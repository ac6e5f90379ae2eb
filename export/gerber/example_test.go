package gerber_test

import (
	"fmt"
	"log"

	"github.com/siccgen/siccgen/export/gerber"
	"github.com/siccgen/siccgen/geometry"
)

func ExampleFiles() {
	ring := geometry.Cavity{Wall: geometry.Wall{Radius: 6.3, Count: 36}, Drill: 0.6, Land: 0.9}.Part()
	ring.At = geometry.Point{X: 10, Y: 10}
	layout := geometry.Layout{Name: "ring", Width: 20, Height: 20, Parts: []geometry.Part{ring}}

	files, err := gerber.Files(layout)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range files {
		fmt.Println(f.Name)
	}
	// Output:
	// ring-F_Cu.gbr
	// ring-B_Cu.gbr
	// ring-F_Mask.gbr
	// ring-B_Mask.gbr
	// ring-F_Silkscreen.gbr
	// ring-Edge_Cuts.gbr
	// ring-PTH.drl
	// ring-job.gbrjob
	// ring-fab-notes.txt
}

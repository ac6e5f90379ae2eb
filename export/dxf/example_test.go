package dxf_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/siccgen/siccgen/export/dxf"
	"github.com/siccgen/siccgen/geometry"
)

func ExampleWrite() {
	ring := geometry.Cavity{Wall: geometry.Wall{Radius: 6.3, Count: 36}, Drill: 0.6, Land: 0.9}.Part()
	ring.At = geometry.Point{X: 10, Y: 10}
	layout := geometry.Layout{Name: "ring", Width: 20, Height: 20, Parts: []geometry.Part{ring}}

	var drawing strings.Builder
	if err := dxf.Write(&drawing, layout); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Count(drawing.String(), "CIRCLE"), "circles: the vias and two plates")
	// Output: 38 circles: the vias and two plates
}

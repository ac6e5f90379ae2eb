package preview_test

import (
	"bytes"
	"fmt"
	"image"
	"log"

	"github.com/siccgen/siccgen/export/preview"
	"github.com/siccgen/siccgen/geometry"
)

func ExampleWritePNG() {
	ring := geometry.Cavity{Wall: geometry.Wall{Radius: 6.3, Count: 36}, Drill: 0.6, Land: 0.9}.Part()
	ring.At = geometry.Point{X: 10, Y: 10}
	layout := geometry.Layout{Name: "ring", Width: 20, Height: 20, Parts: []geometry.Part{ring}}

	var picture bytes.Buffer
	if err := preview.WritePNG(&picture, layout); err != nil {
		log.Fatal(err)
	}
	size, format, err := image.DecodeConfig(&picture)
	fmt.Println(format, size.Width, size.Height, err)
	// Output: png 1095 1095 <nil>
}

package geometry_test

import (
	"fmt"

	"github.com/siccgen/siccgen/geometry"
)

func ExampleBoard_Layout() {
	ring := geometry.Cavity{Wall: geometry.Wall{Radius: 6, Count: 36}, Drill: 0.6, Land: 0.9}
	layout := geometry.Board{Rows: []geometry.Row{{Cavity: ring, Name: "ring"}}}.Layout()
	fmt.Printf("%d holes, %.2f mm apart at their edges\n", len(layout.Holes()), layout.Least().HoleSpacing)
	// Output: 36 holes, 0.45 mm apart at their edges
}

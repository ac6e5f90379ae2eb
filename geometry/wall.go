package geometry

import (
	"math"
	"slices"
)

// Wall is the pattern of a cavity's vias, about its centre.
//
// A closed ring starts on the +x axis. Each port opens an iris between two vias on the circle,
// port 1 towards −x and port 2 towards +x, and the others spread evenly between the irises.
// Two straight rows at the ring's pitch lead away from each iris.
type Wall struct {
	Radius float64 // to the via centres
	Count  int     // vias on the circle; even with two ports
	Ports  int     // 0, 1 or 2

	Iris       float64 // between the centres of its two vias
	GuideWidth float64 // between the centres of the rows; wider than the iris, at most 2·Radius
}

// guideLength is how far a guide runs beyond the ring, in guide widths. The iris's near field
// falls to under 1 % in that distance, so that only the TE10 wave meets the taper.
const guideLength = 0.6

// Pitch returns the distance between the centres of neighbouring vias.
func (w Wall) Pitch() float64 { return 2 * w.Radius * math.Sin(w.Step()/2) }

// Step returns the angle between neighbouring vias of the ring, in radians.
func (w Wall) Step() float64 {
	open := 2 * float64(w.Ports) * math.Asin(w.Iris/2/w.Radius)
	return (2*math.Pi - open) / float64(w.Count-w.Ports)
}

// Vias returns the centres of the vias on the circle and in the guides.
func (w Wall) Vias() (ring, guides []Point) {
	ring = w.ring()
	for _, x := range w.row(ring) {
		for _, side := range portSides(w.Ports) {
			guides = append(guides, Point{side * x, w.GuideWidth / 2}, Point{side * x, -w.GuideWidth / 2})
		}
	}
	return ring, guides
}

// Drilled returns [Wall.Vias] as they stand in the drill file, rounded to 0.1 µm.
func (w Wall) Drilled() (ring, guides []Point) {
	ring, guides = w.Vias()
	for _, vias := range [][]Point{ring, guides} {
		for i, at := range vias {
			vias[i] = at.snap()
		}
	}
	return ring, guides
}

// ring measures angles from the middle of each arc, which makes the mirror symmetry exact.
func (w Wall) ring() []Point {
	arc := w.Count / max(w.Ports, 1)
	middle := 0.0
	if w.Ports > 0 {
		middle = float64(arc-1) / 2
	}
	step := w.Step()
	var vias []Point
	for i := range arc {
		sin, cos := math.Sincos((float64(i) - middle) * step)
		along, across := w.Radius*cos, w.Radius*sin
		if w.Ports == 2 {
			vias = append(vias, Point{across, along}, Point{across, -along})
		} else {
			vias = append(vias, Point{along, across})
		}
	}
	return vias
}

// row returns the distances of a guide's vias from the y axis. The first lies exactly one pitch
// from the nearest via of the ring: no wider gap leaks, and no narrower one troubles the fab.
func (w Wall) row(ring []Point) []float64 {
	if w.Ports == 0 {
		return nil
	}
	pitch := w.Pitch()
	first := pitch / 2
	for _, via := range ring {
		if dy := via.Y - w.GuideWidth/2; math.Abs(dy) <= pitch {
			first = max(first, -via.X+math.Sqrt(pitch*pitch-dy*dy))
		}
	}
	row := make([]float64, 1+max(1, int(math.Ceil((w.Radius+guideLength*w.GuideWidth-first)/pitch))))
	for i := range row {
		row[i] = first + float64(i)*pitch
	}
	return row
}

// portSides returns the sign of x at each port.
func portSides(ports int) []float64 { return []float64{-1, 1}[:ports] }

// irisPlane is the distance from the centre to the line through an iris's two vias.
func (w Wall) irisPlane() float64 { return math.Sqrt(w.Radius*w.Radius - w.Iris*w.Iris/4) }

// guideEnd is the distance from the centre to the last pair of a guide's vias.
func (w Wall) guideEnd() float64 { return snap(slices.Max(w.row(w.ring()))) }

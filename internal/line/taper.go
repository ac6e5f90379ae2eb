package line

import "math"

// Taper is a straight-sided strip: Mouth wide at the guide's top plate, and as
// wide as the line Length further on.
type Taper struct{ Mouth, Length float64 }

// TaperFor returns the taper from a line of the given impedance to a guide
// whose cut-off is 0.75 of ghz. outside is empty in the range checked by
// simulation; otherwise it names what is outside that range.
func TaperFor(s Substrate, ohms, ghz float64) (t Taper, outside string) {
	wavelength := s.wavelength(ghz)
	guide := wavelength / 1.5
	mouth := min(math.Sqrt(nearestWidth(s, ohms, ghz)*0.45*guide), 0.9*guide)
	return Taper{Mouth: mouth, Length: 0.28 * wavelength}, "no taper is checked yet"
}

package geometry

import "math"

// Launch is the land pattern of an edge connector. Its origin is on the board's edge, and its
// line runs towards +x.
type Launch struct {
	Name, Description string
	Length            float64 // of the pads, from the edge
	BodyWidth         float64

	SignalWidth              float64
	GroundInner, GroundOuter float64 // the ground pads' sides, from the centre line

	Drill, Land float64 // of the stitching vias
	Screw       Hole    // a clamp's hole above the centre line, mirrored below; zero for none
}

// maskWeb is the least strip of mask between the line's opening and a ground pad.
const maskWeb = 0.2

// bare is half the width of the mask opening over the line.
func (c Launch) bare(margin float64) float64 {
	return snap(min(c.SignalWidth/2+margin, c.GroundInner-maskWeb))
}

func (c Launch) part(rules Rules, margin float64) Part {
	part := Part{Kind: Connector, Name: c.Name, Description: c.Description, Ports: 1}
	strip := func(from, low, high float64) Region {
		return Rectangle(Point{from, low}.snap(), Point{c.Length, high}.snap())
	}
	start := rules.EdgeClearance + edgeSlack
	part.Pads = []Pad{
		{"1", Shape{TopCopper, strip(start, -c.SignalWidth/2, c.SignalWidth/2)}, true},
		{"2", Shape{TopCopper, strip(start, c.GroundInner, c.GroundOuter)}, true},
		{"2", Shape{TopCopper, strip(start, -c.GroundOuter, -c.GroundInner)}, true},
		{"2", Shape{BottomCopper, strip(start, -c.GroundOuter, c.GroundOuter)}, true},
	}
	body := Rectangle(Point{-2, -c.BodyWidth / 2}, Point{c.Length, c.BodyWidth / 2})
	part.Shapes = []Shape{{TopMask, strip(start, -c.bare(margin), c.bare(margin))}, {Fabrication, body}}
	part.Courtyard = courtyardAround(body)

	// One row of vias along each ground pad's inner side, where the return current flows.
	pitch := roundUp(max(c.Land, c.Drill+rules.HoleSpacing)+0.1, 0.05)
	room := c.Length - start - c.Land
	for i := range int(math.Floor(room/pitch)) + 1 {
		at := Point{start + c.Land/2 + float64(i)*pitch, c.GroundInner + c.Land/2}
		part.Holes = append(part.Holes, mirrored(Hole{at.snap(), c.Drill, c.Land, RoleStitch})...)
	}
	if c.Screw.Drill > 0 {
		part.Holes = append(part.Holes, mirrored(c.Screw)...)
	}
	return part
}

func mirrored(h Hole) []Hole {
	below := h
	below.At.Y = -h.At.Y
	return []Hole{h, below}
}

// An M2.5 screw: its clearance hole, and the room for its head.
const (
	mountDrill = 2.7
	mountHead  = 5.0
)

func mountingHole() Part {
	head := Disc(Point{}, mountHead/2)
	return Part{
		Kind: MountingHole, Name: "MountingHole_M2.5", Description: "Unplated hole for an M2.5 screw",
		Holes:     []Hole{{Drill: mountDrill, Role: RoleMount}},
		Shapes:    []Shape{{Fabrication, head}},
		Courtyard: courtyardAround(head),
	}
}

package geometry

import (
	"math"
	"slices"
)

// contains reports whether a point is in the filled area.
func (r Region) contains(p Point) bool {
	if slices.ContainsFunc(r.Cutouts, func(c Region) bool { return c.contains(p) }) {
		return false
	}
	if r.IsDisc() {
		return p.Sub(r.Centre).Length() <= r.Radius
	}
	inside := false
	for i, a := range r.Points {
		b := r.Points[(i+1)%len(r.Points)]
		if (a.Y > p.Y) != (b.Y > p.Y) && p.X < a.X+(b.X-a.X)*(p.Y-a.Y)/(b.Y-a.Y) {
			inside = !inside
		}
	}
	return inside
}

// distanceTo returns how far a point is from the filled area.
func (r Region) distanceTo(p Point) float64 {
	if r.contains(p) {
		return 0
	}
	return r.borderDistance(p)
}

func (r Region) borderDistance(p Point) float64 {
	d := math.Inf(1)
	if r.IsDisc() {
		d = math.Abs(p.Sub(r.Centre).Length() - r.Radius)
	}
	for i, a := range r.Points {
		edge, to := r.Points[(i+1)%len(r.Points)].Sub(a), p.Sub(a)
		t := (edge.X*to.X + edge.Y*to.Y) / (edge.X*edge.X + edge.Y*edge.Y)
		d = min(d, to.Sub(edge.scale(min(1, max(0, t)))).Length())
	}
	for _, cutout := range r.Cutouts {
		d = min(d, cutout.borderDistance(p))
	}
	return d
}

// gap returns the least distance between two regions, 0 where they touch or overlap.
func gap(a, b Region) float64 {
	if b.IsDisc() {
		a, b = b, a
	}
	if a.IsDisc() {
		return max(0, b.distanceTo(a.Centre)-a.Radius)
	}
	d := math.Inf(1)
	for i, p := range a.Points {
		for j, q := range b.Points {
			if cross(p, a.Points[(i+1)%len(a.Points)], q, b.Points[(j+1)%len(b.Points)]) {
				return 0
			}
		}
		d = min(d, b.distanceTo(p))
	}
	for _, q := range b.Points {
		d = min(d, a.distanceTo(q))
	}
	return d
}

// cross reports whether the segment ab passes through the segment cd.
func cross(a, b, c, d Point) bool {
	// Rounding keeps points on one line from seeming to turn.
	turn := func(p, q, r Point) float64 { return math.Round(1e9 * signedArea([]Point{p, q, r})) }
	return turn(a, b, c)*turn(a, b, d) < 0 && turn(c, d, a)*turn(c, d, b) < 0
}

package dxf

import (
	"cmp"
	"math"
	"slices"

	"github.com/tdewolff/canvas"

	"github.com/siccgen/siccgen/geometry"
	"github.com/siccgen/siccgen/internal/artwork"
	"github.com/siccgen/siccgen/internal/outline"
)

// slack is how far a disc may stick out of a shape and still count as inside it, in mm.
const slack = 2e-6

// unite returns outlines that, less the cut-outs, cover the same area as the regions. Polygons
// are merged. A disc stays a circle, or is dropped where it adds nothing.
func unite(regions []geometry.Region) (shapes, cutouts []geometry.Region) {
	var polygons, discs []geometry.Region
	for i, r := range regions {
		var merged []geometry.Region
		for _, cutout := range r.Cutouts {
			if cutout.IsDisc() && isAlone(cutout, regions[:i]) && isAlone(cutout, regions[i+1:]) {
				cutouts = append(cutouts, cutout)
			} else {
				merged = append(merged, polygon(cutout))
			}
		}
		if r.Cutouts = nil; r.IsDisc() && len(merged) == 0 {
			discs = append(discs, r)
		} else {
			r = polygon(r)
			r.Cutouts = merged
			polygons = append(polygons, r)
		}
	}
	for _, loop := range outline.Path(polygons...).Settle(canvas.NonZero).Split() {
		if loop.CCW() {
			shapes = append(shapes, corners(loop))
		} else {
			cutouts = append(cutouts, corners(loop))
		}
	}
	slices.SortStableFunc(discs, func(a, b geometry.Region) int { return cmp.Compare(b.Radius, a.Radius) })
	for _, disc := range discs {
		inside := slices.ContainsFunc(shapes, func(s geometry.Region) bool { return depth(s, disc.Centre) >= disc.Radius-slack })
		if !inside || slices.ContainsFunc(cutouts, func(c geometry.Region) bool { return depth(c, disc.Centre) > -disc.Radius }) {
			shapes = append(shapes, disc)
		}
	}
	return shapes, cutouts
}

// isAlone reports whether none of the regions reaches into a round cut-out.
func isAlone(cutout geometry.Region, regions []geometry.Region) bool {
	return !slices.ContainsFunc(regions, func(r geometry.Region) bool {
		return artwork.BoxesMeet(r, cutout) && depth(r, cutout.Centre) > slack-cutout.Radius
	})
}

// polygon returns a region's outline with straight sides.
func polygon(r geometry.Region) geometry.Region {
	r.Cutouts = nil
	return geometry.Polygon(r.Contour()...)
}

func corners(loop *canvas.Path) geometry.Region {
	var points []geometry.Point
	for _, p := range loop.Coords() {
		points = append(points, geometry.Point(p))
	}
	return geometry.Polygon(points...)
}

// depth returns how far a point is inside a region's outline; outside, it is negative.
func depth(r geometry.Region, p geometry.Point) float64 {
	if r.IsDisc() {
		return r.Radius - p.Sub(r.Centre).Length()
	}
	sign, square := -1.0, math.Inf(1)
	for i, a := range r.Points {
		b := r.Points[(i+1)%len(r.Points)]
		edge, to := b.Sub(a), p.Sub(a)
		if (a.Y > p.Y) != (b.Y > p.Y) && to.X < edge.X*to.Y/edge.Y {
			sign = -sign
		}
		along := min(1, max(0, (edge.X*to.X+edge.Y*to.Y)/(edge.X*edge.X+edge.Y*edge.Y)))
		dx, dy := to.X-along*edge.X, to.Y-along*edge.Y
		square = min(square, dx*dx+dy*dy)
	}
	return sign * math.Sqrt(square)
}

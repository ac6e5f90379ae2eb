package geometry

import (
	"cmp"
	"math"
	"slices"
)

// Least measures the layout: its smallest value of each dimension that a fab has a rule for,
// +Inf where it has no such feature. Holes overlap where HoleSpacing is negative.
func (l Layout) Least() Rules {
	inf := math.Inf(1)
	least := Rules{Drill: inf, AnnularRing: inf, LineWidth: inf, EdgeClearance: inf}
	holes := l.Holes()
	least.HoleSpacing = holeSpacing(holes)
	least.Clearance = l.clearance(holes)

	copper := slices.Concat(l.Regions(TopCopper), l.Regions(BottomCopper))
	for _, h := range holes {
		least.Drill = min(least.Drill, h.Drill)
		if h.Plated() {
			least.AnnularRing = min(least.AnnularRing, (h.Land-h.Drill)/2)
			copper = append(copper, Disc(h.At, h.Land/2))
		}
	}
	for _, r := range copper {
		low, high := r.Bounds()
		least.EdgeClearance = min(least.EdgeClearance, low.X, low.Y, l.Width-high.X, l.Height-high.Y)
		least.LineWidth = min(least.LineWidth, high.X-low.X, high.Y-low.Y) // every line runs along x
	}
	return least
}

func holeSpacing(holes []Hole) float64 {
	holes = slices.SortedFunc(slices.Values(holes), func(a, b Hole) int { return cmp.Compare(a.At.Y, b.At.Y) })
	var widest float64
	for _, h := range holes {
		widest = max(widest, h.Drill)
	}
	least := math.Inf(1)
	for i, a := range holes {
		for _, b := range holes[i+1:] {
			if b.At.Y-a.At.Y-widest > least {
				break
			}
			least = min(least, a.At.Sub(b.At).Length()-(a.Drill+b.Drill)/2)
		}
	}
	return least
}

// clearance is the least gap between top copper of different nets, and between any copper and
// an unplated hole. A cavity's feed copper has no net: it is the intended short to ground.
func (l Layout) clearance(holes []Hole) float64 {
	type item struct {
		net string
		Region
	}
	var signals, all []item
	add := func(net string, r Region) {
		all = append(all, item{net, r})
		if net != GroundNet {
			signals = append(signals, item{net, r})
		}
	}
	for _, part := range l.Parts {
		for _, pad := range part.Pads {
			if pad.Layer == TopCopper {
				add(part.Nets[pad.Number], pad.Map(part.Place))
			}
		}
	}
	for _, t := range l.Tracks {
		for _, r := range t.regions() {
			add(t.Net, r)
		}
	}
	least := math.Inf(1)
	for _, a := range signals {
		for _, b := range all {
			if a.net != b.net {
				least = min(least, gap(a.Region, b.Region))
			}
		}
	}
	copper := slices.Concat(l.Regions(TopCopper), l.Regions(BottomCopper))
	for _, h := range holes {
		if !h.Plated() {
			for _, r := range copper {
				least = min(least, gap(Disc(h.At, h.Drill/2), r))
			}
		}
	}
	return least
}

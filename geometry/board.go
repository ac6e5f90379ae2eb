package geometry

import (
	"fmt"
	"strconv"
)

// Board describes a prototype board: cavities one above the other, under a title.
type Board struct {
	Title  []string // lines of silkscreen
	Rows   []Row    // from the top down; all have the same number of ports
	Launch *Launch  // the connector at every port, or nil
	Rules  Rules
}

// Row is one cavity of a board.
type Row struct {
	Cavity                  Cavity
	Name, Description, Spec string // of its Part
	Label                   string // silkscreen above it; may be empty
}

// Part draws the row's cavity.
func (r Row) Part() Part {
	part := r.Cavity.Part()
	part.Name, part.Description, part.Spec = r.Name, r.Description, r.Spec
	return part
}

const (
	edgeSlack  = 0.05 // copper stays this much further from an edge or a hole than the fab asks
	border     = 1.0  // round the contents, where no line has to reach the edge
	launchGap  = 1.0  // least track between a connector and a cavity
	launchRoom = 2.5  // between connectors' bodies, for a spanner
	mountBand  = 7.0  // the strip along the top and the bottom that holds the mounting holes
	boardStep  = 0.05 // the outline and the parts' origins lie on this grid
)

// Layout places everything. The caller adds the name, the stack-up and the notes.
func (b Board) Layout() Layout {
	p := placer{Board: b, Layout: Layout{Rules: b.Rules}, numbers: map[string]int{}}
	parts := make([]Part, len(b.Rows))
	for i, row := range b.Rows {
		parts[i] = row.Part()
	}
	p.size(parts)
	y := p.Height - p.topBand()
	p.title(y)
	for i, part := range parts {
		y -= p.labelHeight(i) + p.halfRow(i, part)
		p.row(i, part, snap(y))
		y -= p.halfRow(i, part)
	}
	p.mounts()
	p.plane()
	p.dimension()
	return p.Layout
}

// placer fills a Layout from the top down.
type placer struct {
	Board
	Layout
	axis    float64        // x of the cavities' centres
	numbers map[string]int // references given so far, by prefix
}

func (p *placer) margin() float64 { return max(border, p.Board.Rules.EdgeClearance+edgeSlack) }

func (p *placer) topBand() float64 {
	return max(p.bottomBand(), roundUp(p.margin()+float64(len(p.Title))*lineHeight, boardStep))
}

func (p *placer) bottomBand() float64 {
	if p.Launch != nil {
		return roundUp(mountBand+p.margin()-border, boardStep)
	}
	return roundUp(p.margin(), boardStep)
}

func (p *placer) labelHeight(i int) float64 {
	if p.Rows[i].Label == "" {
		return 0
	}
	return lineHeight
}

func (p *placer) halfRow(i int, part Part) float64 {
	_, high := part.Courtyard.Bounds()
	half := high.Y
	if part.Ports > 0 {
		half = max(half, p.Rows[i].Cavity.bare()+lineHeight)
	}
	if p.Launch != nil {
		half = max(half, (p.Launch.BodyWidth+launchRoom)/2)
	}
	return roundUp(half, boardStep)
}

func (p *placer) size(parts []Part) {
	beyond := [2]float64{p.margin(), p.margin()} // from the copper to the left and right edges
	for port := range parts[0].Ports {
		beyond[port] = p.Board.Rules.EdgeClearance + edgeSlack
		if p.Launch != nil {
			beyond[port] = p.Launch.Length + launchGap
		}
	}
	var left, right, text float64
	p.Height = p.topBand() + p.bottomBand()
	for i, part := range parts {
		for _, r := range part.regions(BottomCopper) {
			low, high := r.Bounds()
			left, right = max(left, beyond[0]-low.X), max(right, beyond[1]+high.X)
		}
		p.Height = snap(p.Height + p.labelHeight(i) + 2*p.halfRow(i, part))
		text = max(text, textWidth(p.Rows[i].Label)+2*p.margin())
	}
	for _, line := range p.Title {
		text = max(text, textWidth(line)+2*p.bottomBand())
	}
	spare := max(0, text-left-right) / 2
	p.axis = roundUp(left+spare, boardStep)
	p.Width = snap(p.axis + roundUp(right+spare, boardStep))
}

func (p *placer) write(text string, centre Point) {
	p.Silkscreen = append(p.Silkscreen, textRegions(text, centre)...)
}

// title centres the lines in the band above y.
func (p *placer) title(y float64) {
	middle := min((y+p.Height)/2, p.Height-p.margin()-float64(len(p.Title))*lineHeight/2)
	for i, line := range p.Title {
		p.write(line, Point{p.Width / 2, middle + (float64(len(p.Title)-1)/2-float64(i))*lineHeight})
	}
}

func (p *placer) add(part Part, prefix string, at Point, nets map[string]string) Part {
	p.numbers[prefix]++
	part.Reference, part.At, part.Nets = prefix+strconv.Itoa(p.numbers[prefix]), at.snap(), nets
	p.Parts = append(p.Parts, part)
	return part
}

func (p *placer) row(i int, part Part, y float64) {
	cavity := p.Rows[i].Cavity
	p.write(p.Rows[i].Label, Point{p.Width / 2, y + p.halfRow(i, part) + lineHeight/2})
	nets := map[string]string{strconv.Itoa(part.Ports + 1): GroundNet}
	part = p.add(part, "FL", Point{p.axis, y}, nets)
	for port, side := range portSides(part.Ports) {
		number := strconv.Itoa(port + 1)
		nets[number] = fmt.Sprintf("%s_P%s", part.Reference, number)
		p.write(number, part.Place(Point{side * (cavity.end() - capHeight), cavity.bare() + lineHeight/2}))
		if p.Launch != nil {
			p.connect(cavity, part, side, nets[number])
		}
	}
}

// connect puts a connector on the edge that a port faces, and a bare track between the two.
func (p *placer) connect(cavity Cavity, part Part, side float64, net string) {
	launch := p.Launch.part(p.Board.Rules, cavity.Feed.Margin)
	launch.Rotation = 90 + 90*side
	edge := Point{p.Width * (1 + side) / 2, part.At.Y}
	launch = p.add(launch, "J", edge, map[string]string{"1": net, "2": GroundNet})

	// The track's round end must stay inside the pad, clear of the board's edge.
	low, high := launch.Pads[0].Bounds()
	p.Tracks = append(p.Tracks, Track{
		From:  launch.Place(Point{X: (low.X + high.X) / 2}).snap(),
		To:    part.Place(Point{X: side * (cavity.end() - cavity.Feed.PadLength/2)}).snap(),
		Width: snap(p.Launch.SignalWidth), Net: net,
	})
	bare := p.Launch.bare(cavity.Feed.Margin)
	p.Openings = append(p.Openings, Rectangle(
		launch.Place(Point{p.Launch.Length, side * bare}).snap(),
		part.Place(Point{side * cavity.end(), bare}).snap()))
}

func (p *placer) mounts() {
	if p.Launch == nil {
		return
	}
	inset := p.bottomBand() - mountBand/2
	for _, y := range []float64{p.Height - inset, inset} {
		for _, x := range []float64{inset, p.Width - inset} {
			p.add(mountingHole(), "H", Point{x, y}, nil)
		}
	}
}

// plane joins the parts' grounds on the bottom. A cavity on its own needs none.
func (p *placer) plane() {
	if len(p.Parts) == 1 {
		return
	}
	rules := p.Board.Rules
	inset := Point{1, 1}.scale(rules.EdgeClearance + edgeSlack)
	plane := Rectangle(inset.snap(), Point{p.Width, p.Height}.Sub(inset).snap())
	for _, h := range p.Holes() {
		if !h.Plated() {
			plane.Cutouts = append(plane.Cutouts, Disc(h.At.snap(), snap(h.Drill/2+rules.HoleClearance())))
		}
	}
	p.Planes = []Shape{{BottomCopper, plane}}
}

// HoleClearance returns how far copper stays from an unplated hole.
func (r Rules) HoleClearance() float64 { return max(0.25, r.Clearance) + edgeSlack }

// dimension marks the top cavity's main distances.
func (p *placer) dimension() {
	c, part := p.Rows[0].Cavity, p.Parts[0]
	mark := func(name string, from, to Point) {
		p.Dimensions = append(p.Dimensions, Dimension{name, part.Place(from), part.Place(to)})
	}
	mark("ring", Point{X: -c.Radius}, Point{X: c.Radius})
	if c.Ports == 0 {
		return
	}
	across := func(name string, x, width float64) { mark(name, Point{-x, -width / 2}, Point{-x, width / 2}) }
	across("iris", c.irisPlane(), c.Iris)
	across("guide", c.guideEnd(), c.GuideWidth)
	across("line", c.end(), c.Feed.LineWidth)
}

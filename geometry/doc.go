// Package geometry places vias and copper.
//
// Its product is a [Layout]: a board as shapes on layers, holes, pads and keep-outs, which every
// exporter draws without adding a dimension of its own. Lengths are in mm, y points up, and
// the board is seen from the top.
package geometry

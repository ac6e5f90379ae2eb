// Package design turns a spec into a sized cavity, its predicted figures and its board.
//
// It is the front door of the Go API: read a spec with [spec.Parse], call [New], and hand the
// [Design]'s Layout to an exporter. Lengths are in mm and frequencies in GHz. A Design marshals to
// the JSON that the siccgen command prints.
package design

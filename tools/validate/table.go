package main

import (
	"fmt"
	"math"
	"time"
)

// The goal, in percent.
const frequencyGoal, qGoal = 0.5, 15.0

const heading = "| Example | siccgen, GHz | openEMS, GHz | Difference | siccgen, loaded Q | openEMS, loaded Q | Difference | Cell, mm | Cells | Time, s | Goal |\n" +
	"|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|---|"

// pair is one figure from both solvers.
type pair struct{ ours, theirs float64 }

// percent is how far openEMS lies above siccgen.
func (p pair) percent() float64 { return 100 * (p.theirs/p.ours - 1) }

// comparison is a row of the table.
type comparison struct {
	name               string
	frequency, loadedQ pair
	cell, cells        string // as the script states them
	took               time.Duration
}

func (c comparison) meetsGoal() bool {
	return math.Abs(c.frequency.percent()) <= frequencyGoal && math.Abs(c.loadedQ.percent()) <= qGoal
}

func (c comparison) row() string {
	verdict := "missed"
	if c.meetsGoal() {
		verdict = "met"
	}
	return fmt.Sprintf("| %s | %.4f | %.4f | %+.2f %% | %.1f | %.1f | %+.1f %% | %s | %s | %.0f | %s |", c.name,
		c.frequency.ours, c.frequency.theirs, c.frequency.percent(),
		c.loadedQ.ours, c.loadedQ.theirs, c.loadedQ.percent(),
		c.cell, c.cells, c.took.Seconds(), verdict)
}

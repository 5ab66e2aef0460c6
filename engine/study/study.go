// Package study repeats experiments of the methods' sources: Lanik's on the trees of wide
// ANDs (Grenoble, 2016, section 3.7), and Lennard's on how well the effect of a change can be
// foreseen (Berkeley, 1995, sections 3.4 and 4.5). It also shows Lennard's estimates for a node.
package study

import (
	"aigsh/engine/activity"
	"aigsh/engine/estimate"
)

// Setting is the surroundings of a circuit under study.
type Setting struct {
	Stimulus   *activity.Stimulus // nil for fair inputs
	Conditions estimate.Conditions
}

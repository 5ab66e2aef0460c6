package dump

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// evidence says why a variable may be the clock. More is better.
type evidence int

const (
	none evidence = iota
	byBehaviour
	byName
	byCircuit
	byRequest
)

type candidate[V any] struct {
	name     string
	variable V
	why      evidence
	input    bool
}

var clockName = regexp.MustCompile(`(?i)(clk|clock|(^|_)ck)_?(\d*|i|in|sys|main|core)$`)

func (x *Index[V]) considerClock(scope *Scope[V], name string, input int, variable V) {
	why := none
	switch {
	case x.request.Clock != "":
		if strings.HasSuffix("."+scope.prefix+name, "."+strings.Trim(Plain(x.request.Clock), ".")) {
			why = byRequest
		}
	case input >= 0 && slices.Contains(x.clockInputs, x.All[input]):
		why = byCircuit
	case strings.ContainsAny(name, "kK") && clockName.MatchString(name):
		why = byName
	case input >= 0 && len(x.request.Circuit.Latches) > 0:
		why = byBehaviour
	}
	if why != none {
		x.keep(scope)
		scope.clocks = append(scope.clocks, candidate[V]{name, variable, why, input >= 0})
	}
}

// Beat is how a variable was seen to change.
type Beat struct {
	Changes float64
	Regular bool // as a clock would
}

// Clock returns the variable that marks the cycles of the circuit in a scope,
// and its name, which is empty if there is none. Best is the one that the user
// named, then one that clocks the latches, then one named like a clock, and
// last the input of a sequential circuit that beats faster than all others.
func (x *Index[V]) Clock(scope *Scope[V], observe func(V) Beat) (name string, variable V, err error) {
	if x.request.PeriodNS > 0 {
		return "", variable, nil
	}
	var best candidate[V]
	var bestRank []float64
	for _, place := range x.scopes {
		above := strings.HasPrefix(scope.prefix, place.prefix)
		for _, c := range place.clocks {
			beat := observe(c.variable)
			if c.why != byRequest && (!above || !x.plausible(c, beat, place == scope, scope, observe)) {
				continue
			}
			nearness := 0
			if above {
				nearness = len(place.prefix) + 1
			}
			rank := []float64{float64(c.why), min(float64(nearness), 1), beat.Changes, float64(nearness)}
			if slices.CompareFunc(rank, bestRank, cmp.Compare) > 0 {
				best, bestRank = c, rank
			}
		}
	}
	if best.why == none && x.request.Clock != "" {
		err = fmt.Errorf("there is no one-bit signal %q; give -clock a name in scope %s, or a full path", x.request.Clock, scope.Path)
	}
	return best.name, best.variable, err
}

func (x *Index[V]) plausible(c candidate[V], beat Beat, inside bool, scope *Scope[V], observe func(V) Beat) bool {
	switch {
	case c.why == byCircuit:
		return true
	case c.why == byName && !(inside && c.input):
		return beat.Changes > 0
	case !inside || beat.Changes == 0 || c.why == byBehaviour && !beat.Regular:
		return false
	}
	// An input may be data whatever its name, unless it outruns all others.
	rivals := 0
	for signal, match := range scope.Matches {
		if x.IsInput(signal) && observe(match.Variable).Changes*minLead > beat.Changes {
			if rivals++; rivals > 1 {
				return false
			}
		}
	}
	return true
}

// minLead is how many times as often as any data a clock must change.
const minLead = 1.5

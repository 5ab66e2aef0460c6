package recode

import (
	"context"

	"aigsh/engine/activity"
	"aigsh/engine/aig"
)

// Record runs a circuit for long enough to see how its states follow each other: through
// the profile's trace, if it has one. The first columns are the inputs and then the latches.
func Record(ctx context.Context, net *aig.Network, profile *activity.Profile) (*activity.Trace, error) {
	const usualCycles, mostCycles, seed = 1 << 12, 1 << 15, 1
	cycles := usualCycles
	if trace := profile.Trace(); trace != nil {
		cycles = min(trace.Cycles(), mostCycles)
	}
	return profile.Bind(net).Record(ctx, net, cycles, seed)
}

// Holding returns what some columns of a trace hold in a cycle, as 0 and 1.
func Holding(trace *activity.Trace, cycle int, columns []int) string {
	values := make([]byte, len(columns))
	for i, column := range columns {
		values[i] = '0' + byte(aig.False.NotIf(trace.Value(cycle, column)))
	}
	return string(values)
}

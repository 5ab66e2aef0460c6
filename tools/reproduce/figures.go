package main

import (
	"context"

	"aigsh/engine"
	"aigsh/engine/convert"
	"aigsh/engine/estimate"
)

// A figure measures a design.
type figure func(context.Context, *engine.Design) (float64, error)

func power(_ context.Context, d *engine.Design) (float64, error) {
	return estimate.AIGPower(convert.ToAIG(d.Circuit()), d.Stimulus()), nil
}

func delay(_ context.Context, d *engine.Design) (float64, error) {
	return estimate.AIGDelay(convert.ToAIG(d.Circuit()), d.Conditions()), nil
}

// switchingSum is the figure of the 2010 paper: 2p(1-p), summed over the ANDs.
func switchingSum(ctx context.Context, d *engine.Design) (float64, error) {
	return sumOverAnds(ctx, d, func(node estimate.NodePower) float64 { return node.Toggles })
}

// switchingPower is SP(f) of the thesis (5.5): the same, times each AND's fanouts.
func switchingPower(ctx context.Context, d *engine.Design) (float64, error) {
	return sumOverAnds(ctx, d, func(node estimate.NodePower) float64 { return node.Power })
}

func sumOverAnds(ctx context.Context, d *engine.Design, term func(estimate.NodePower) float64) (sum float64, err error) {
	net := convert.ToAIG(d.Circuit())
	report, err := estimate.Measure(ctx, net, d.Stimulus(), d.Conditions(), estimate.Options{Method: estimate.Independent})
	if err != nil {
		return 0, err
	}
	for _, node := range report.Nodes[len(report.Nodes)-net.NumAnds():] {
		sum += term(node)
	}
	return sum, nil
}

package mapping

import (
	"context"
	"slices"

	"aigsh/engine/cells"
	"aigsh/engine/internal/base/parallel"
	"aigsh/engine/internal/sta/delay"
	"aigsh/engine/internal/sta/timing"
	"aigsh/engine/mapping/internal/cover"
	"aigsh/engine/mapping/internal/size"
	"aigsh/engine/netlist"
)

// trials sizes several covers and keeps the best. Covering only estimates
// delay, so what a cover is worth shows once it has been sized.
type trials struct {
	frame *frame
	lane
	goal  size.Goal
	best  size.Result
	style cover.Style // of the best

	isDraft bool
	generic int // registers of the frame that have no cell
}

// A lane has all that a trial writes to, so that two can run at once.
type lane struct {
	mapper *cover.Mapper
	sizes  *size.Library
}

func newLane(m *cover.Mapper) lane { return lane{m, size.NewLibrary(m.Cells, m.Prices)} }

const (
	// With no max_delay, a percent of delay is worth a percent of area. The last
	// fifth of the delay that covering could save costs more than that.
	delayHaste, delayStretch = 1, 1.2

	draftRounds, quickRounds, fullRounds = 2, 8, 30 // of sizing

	draftAdderShare = 0.05 // with fewer nodes that adders could make, a draft does without

	sizingGain = 1.3  // sizing speeds a cover up by about this factor
	tightening = 0.88 // from one cover to the next
)

func (t *trials) search(ctx context.Context, stretch, maxDelayNS float64) error {
	t.goal = size.Goal{Buffer: true, Resize: true, Rounds: fullRounds}
	if t.mapper.Prices.Timing.Timed() {
		if err := t.heedConstraints(); err != nil {
			return err
		}
		maxDelayNS = t.goal.ZeroSlackNS
	}
	if t.isDraft {
		t.goal.Rounds = draftRounds
	}
	if stretch > 0 {
		t.goal.Haste, t.goal.Rounds = delayHaste/stretch, quickRounds
		_, err := t.try(ctx, cover.Style{Stretch: delayStretch * stretch})
		if err != nil || t.isDraft || maxDelayNS == 0 || t.best.DelayNS() <= maxDelayNS {
			return err
		}
		t.goal.Rounds = fullRounds
	}
	styles := []cover.Style{{}}
	if share := t.mapper.AdderShare(); share > 0 && (!t.isDraft || share > draftAdderShare) {
		styles = append(styles, cover.Style{Adders: true})
	}
	loose, err := t.try(ctx, styles...)
	t.goal.MaxDelayNS = maxDelayNS
	if err != nil || t.goal.Meets(t.best) {
		return err
	}
	if with := loose[len(loose)-1]; with.won {
		return t.tighten(ctx, with)
	}
	return t.tighten(ctx, loose[0])
}

// heedConstraints gives the sources and sinks their times, from the budget of a first cover.
func (t *trials) heedConstraints() error {
	const mendedSlewNS = 0.2 // the cover has no buffers yet
	t.mapper.Sketch()
	covered, nets, err := t.build(t.mapper)
	if err != nil {
		return err
	}
	analysis := timing.Analyze(covered, t.mapper.Prices.Timing)
	t.goal.ZeroSlackNS = analysis.Deadline()
	budget := analysis.Budget(t.goal.ZeroSlackNS)
	tails := slices.Repeat([]float64{delay.Never}, covered.NumNets())
	for _, end := range budget.Endpoints {
		for edge, slew := range budget.Nets[end.Net].Slew {
			tails[end.Net] = max(tails[end.Net], end.Tail(cells.Edge(edge), min(slew, mendedSlewNS)))
		}
	}
	required := budget.Required(0)
	for i := range t.mapper.Sources {
		source, net := &t.mapper.Sources[i], netlist.FirstNet+netlist.Net(i)
		driver, start := budget.Driver(net), delay.Never
		for k, signal := range driver.Signals {
			start = max(start, signal.Arrival[cells.Rise], signal.Arrival[cells.Fall])
			if from := driver.Nets[k]; from != netlist.Open { // a path runs through a box
				tails[from] = max(tails[from], -required[from][cells.Rise], -required[from][cells.Fall])
			}
		}
		source.ArrivalNS += start
		source.Driven = source.Driven || budget.Nets[net].Arrival[cells.Rise] > start
	}
	for i := range t.mapper.Sinks {
		t.mapper.Sinks[i].SetupNS = tails[nets[t.mapper.Sinks[i].Lit]]
	}
	t.mapper.DueNS = sizingGain * t.goal.ZeroSlackNS
	return nil
}

// tighten tries ever faster covers, until one meets the delay at more cost than the one before.
// The first is too slow by itself, since sizing often makes up for that more cheaply.
func (t *trials) tighten(ctx context.Context, loose trial) error {
	style := loose.style
	style.Stretch = loose.stretch * min(1, sizingGain*t.goal.MaxDelayNS/loose.DelayNS())
	for ctx.Err() == nil {
		style.Stretch = max(style.Stretch, 1)
		styles := []cover.Style{style}
		if style.Stretch > 1 { // as a rule the next is wanted too
			styles = append(styles, cover.Style{Adders: style.Adders, Stretch: max(1, tightening*style.Stretch)})
		}
		tried, err := t.try(ctx, styles...)
		if err != nil {
			return err
		}
		last := tried[len(tried)-1]
		if !last.won && t.goal.Meets(last.Result) || t.isDraft && t.goal.Meets(t.best) || last.style.Stretch == 1 {
			return nil
		}
		style.Stretch = last.style.Stretch * tightening * min(1, t.goal.MaxDelayNS/last.DelayNS())
	}
	return nil
}

type trial struct {
	size.Result
	style   cover.Style
	stretch float64 // the delay that covering expected, over the least that it could reach
	won     bool
}

// build returns the netlist of a mapper's present cover, and the net of each literal.
func (t *trials) build(m *cover.Mapper) (covered *netlist.Netlist, nets []netlist.Net, err error) {
	covered, err = netlist.New(*t.frame.assemble(func(draft *netlist.Netlist, sources []netlist.Net) []netlist.Net {
		nets = m.Build(draft, sources)
		return nets
	}))
	return covered, nets, err
}

// try makes and sizes a cover of each style, side by side, and then judges them in their order.
func (t *trials) try(ctx context.Context, styles ...cover.Style) ([]trial, error) {
	lanes := []lane{t.lane}
	for len(lanes) < len(styles) {
		lanes = append(lanes, newLane(t.mapper.Fork()))
	}
	tried, errs := make([]trial, len(styles)), make([]error, len(styles))
	parallel.For(len(styles), func(i int) { tried[i], errs[i] = t.run(ctx, lanes[i], styles[i]) })
	for i := range tried {
		if errs[i] != nil {
			return nil, errs[i]
		}
		tried[i].won = t.best.Netlist == nil || t.goal.Prefers(tried[i].Result, t.best)
		if tried[i].won {
			t.best, t.style = tried[i].Result, styles[i]
		}
	}
	return tried, nil
}

func (t *trials) run(ctx context.Context, in lane, style cover.Style) (trial, error) {
	result := trial{style: style, stretch: in.mapper.Cover(style)}
	covered, nets, err := t.build(in.mapper)
	if err != nil {
		return result, err
	}
	toggles := make([]float32, covered.NumNets())
	for lit, net := range nets {
		if net >= netlist.FirstNet {
			toggles[net] = in.mapper.Toggles[lit/2]
		}
	}
	result.Result, err = in.sizes.Run(ctx, covered, toggles, t.goal)
	return result, err
}

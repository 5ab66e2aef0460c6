package state

import (
	"context"
	"fmt"
	"math/big"
	"strconv"

	"aigsh/engine/fsm"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

type reachOptions struct {
	fsm.ReachOptions
	verbose, isJSON bool
}

type reachJSON struct {
	Latches  int        `json:"latches"`
	Counts   []*big.Int `json:"counts"`
	Complete bool       `json:"complete"`
	Asserted string     `json:"asserted,omitempty"`
	Frame    *int       `json:"frame,omitempty"`
}

var reachCmd = core.Command[reachOptions]{
	Name:    "reach",
	Summary: "count the states that can be reached from reset",
	Details: `It takes all the states of a frame at once, as a decision diagram, and so counts far more
than a table could list. As in ABC, it also says whether an output can ever be 1; bmc
shows the run. A latch with no reset value may start with any. The circuit must have one clock,
and at most 4096 latches.`,
	Example:  "gen detector 4; state_minimize; reach -v -y",
	Needs:    core.Circuit,
	Defaults: reachOptions{ReachOptions: fsm.ReachOptions{Frames: 1000, Nodes: fsm.DefaultNodes}},
	Flags: func(o *reachOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.Frames, "F", "the most frames to look ahead; 0 for no limit"),
			flag.Integer(&o.Nodes, "B", "the most nodes in the diagrams").Within(1, 1e8),
			flag.Boolean(&o.SkipOutputs, "y", "leave the outputs out"),
			flag.Boolean(&o.verbose, "v", "print the count after each frame"),
			flag.JSON(&o.isJSON),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o reachOptions) error {
		net := sh.Design().AIG()
		r, err := fsm.Reach(ctx, net, o.ReachOptions)
		switch {
		case len(r.Counts) == 0 && err != nil:
			return failure("reach", err)
		case len(r.Counts) == 0:
			return fmt.Errorf("reach: the logic takes more than %d nodes; raise -B, or use pdr", o.Nodes)
		case r.Unreset > 0:
			sh.Notef("for want of a reset, %s may start with any value", phrase.Counted(r.Unreset, "latch"))
		}
		if !o.isJSON {
			o.print(sh, r, net.Name, len(net.Latches))
			return err
		}
		object := reachJSON{Latches: len(net.Latches), Counts: r.Counts, Complete: r.IsComplete, Asserted: r.Asserted}
		if r.Asserted != "" {
			object.Frame = &r.Frame
		}
		return sh.PrintJSON(object)
	},
}

func (o reachOptions) print(sh *core.Shell, r fsm.Reached, circuit string, latches int) {
	if o.verbose {
		sh.PrintTable([]string{"frame", "states"}, lists.Map(lists.UpTo(len(r.Counts)), func(i int) []string { return []string{strconv.Itoa(i), r.Counts[i].String()} }))
	}
	depth, all := len(r.Counts)-1, fmt.Sprint("2^", latches)
	if latches <= 32 {
		all = fmt.Sprint(int64(1) << latches)
	}
	found := fmt.Sprintf("%s of the %s states can be reached within %s", r.Counts[depth], all, phrase.Counted(depth, "frame"))
	switch {
	case r.IsComplete:
		sh.Printf("%s, and no others ever.\n", found)
	case r.IsTooLarge:
		sh.Printf("%s; raise -B to look further.\n", found)
	default:
		sh.Printf("%s; raise -F to look further.\n", found)
	}
	switch {
	case o.SkipOutputs:
	case r.Asserted != "":
		sh.Printf("Output %s of miter %q was asserted in frame %d.\n", r.Asserted, circuit, r.Frame)
	case r.IsComplete:
		sh.Printf("Property proved: no output is ever 1.\n")
	default:
		sh.Printf("Property UNDECIDED: no output asserted so far.\n")
	}
}

type framesOptions struct {
	count     int
	fromStart bool
}

var framesCmd = core.Command[framesOptions]{
	Name:    "frames",
	Summary: "unroll the circuit, so that it does several cycles at once",
	Details: `Each frame gets ports of its own: a becomes a_00, a_01 and so on. The result is a new
circuit, which cec compares later versions with. undo brings the old one back.`,
	Example:   "gen counter 2; frames -F 3 -i; print_io; sat",
	Needs:     core.Circuit,
	Essential: true,
	Defaults:  framesOptions{count: 5},
	Flags: func(o *framesOptions) []flag.Flag {
		return []flag.Flag{
			flag.Integer(&o.count, "F", "the number of frames").Within(1, 1e6),
			flag.Boolean(&o.fromStart, "i", "start from the latches' first values, and leave no latch; one with none becomes an input"),
		}
	},
	Run: func(_ context.Context, sh *core.Shell, o framesOptions) error {
		net, err := fsm.Unroll(sh.AIG(), o.count, o.fromStart)
		if err != nil {
			return failure("frames", err)
		}
		sh.Load(net)
		sh.Remarkf("frames: %s, %s, %s, %s", phrase.Counted(len(net.Inputs), "input"), phrase.Counted(len(net.Outputs), "output"),
			phrase.Counted(len(net.Latches), "latch"), phrase.Counted(net.NumAnds(), "AND"))
		return nil
	},
}

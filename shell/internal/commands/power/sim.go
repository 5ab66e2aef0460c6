package power

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"aigsh/engine/activity"
	"aigsh/engine/convert"
	"aigsh/engine/ports"
	"aigsh/internal/files"
	"aigsh/internal/ident"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
	"aigsh/shell/internal/vectors"
)

type simOptions struct {
	vectors       []string
	file, vcd     string
	cycles, shown int
	seed          uint64
	keep, json    bool
	fromX         bool
}

const defaultCycles = 16

var simCmd = core.Command[simOptions]{
	Name:    "sim",
	Aliases: []string{"simulate"},
	Summary: "run the circuit from reset, a clock cycle for each vector",
	Details: `A VECTOR is a bit for each input, in order, or pairs such as a=5,b=0x3,cin=1, where
the inputs left out keep their values, and an ending of *20 holds it for 20 cycles.
As in SIS, the bits of a single vector may stand apart: simulate 1 0 1.
With no vectors it plays the trace that read_activity has read, or else draws inputs.
Buses show as numbers, with the lowest index as the low bit. A latch with no reset value starts at 0.
A row shows the end of a cycle of the fastest clock; -vcd shows both its halves.`,
	Example:   "gen adder 4; sim a=5,b=9 b=15; gen counter 4; sim -cycles 8 -vcd counter.vcd",
	Needs:     core.Circuit,
	Essential: true,
	Defaults:  simOptions{shown: 32, seed: 1},
	Flags: func(o *simOptions) []flag.Flag {
		return []flag.Flag{
			flag.Text(&o.file, "f", "read a vector from each line of this file").Called("FILE").File(),
			flag.Integer(&o.cycles, "cycles", "how long to run; vectors and traces start over at their end").Within(0, 1<<30),
			flag.Integer(&o.seed, "seed", "picks the inputs that are drawn"),
			flag.Integer(&o.shown, "n", "how many cycles to show"),
			flag.Text(&o.vcd, "vcd", "write the waveforms to this file").Called("FILE").File(),
			flag.Boolean(&o.keep, "activity", "make the vectors the activity, in place of all but that of macros"),
			flag.Boolean(&o.fromX, "x", "start every register at X, as a Verilog simulator does, and show what stays X"),
			flag.JSON(&o.json),
			flag.Arguments(&o.vectors, "VECTOR", "the inputs in one cycle").Optional(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o simOptions) error {
		net, profile := convert.ToAIG(sh.Design().Circuit()), sh.Design().Activity()
		if given, err := readVectors(ctx, net.Inputs, o); err != nil {
			return err
		} else if given != nil && o.keep {
			profile = figuresOf(profile, net.BoxOutputs).WithTrace(given) // what registers did under other inputs no longer holds
		} else if given != nil {
			profile = profile.WithTrace(given)
		} else if o.keep {
			return errors.New("sim: -activity needs vectors; give some, or a file with -f")
		}
		if o.cycles == 0 && profile.Trace() != nil {
			o.cycles = profile.Trace().Cycles()
		}
		o.cycles = cmp.Or(o.cycles, defaultCycles)
		if o.fromX {
			return simulateFromX(ctx, sh, profile, o)
		}
		trace, err := profile.Bind(net).Record(ctx, net, o.cycles, o.seed)
		if err == nil && o.vcd != "" {
			err = SaveTrace(sh, o.vcd, trace, net.Ports())
		}
		if err != nil {
			return err
		}
		if trace.Cycles() < trace.Length() {
			sh.Warnf("only %d evenly spaced cycles of %d fit in memory; simulate fewer to see them all", trace.Cycles(), trace.Length())
		}
		if o.keep {
			sh.SetDesign(sh.Design().WithActivity(profile))
		}
		return printRun(sh, trace, net.Ports(), o)
	},
}

// figuresOf returns a profile of those signals alone, with no trace.
func figuresOf(profile *activity.Profile, names []string) *activity.Profile {
	figures := map[string]activity.Signal{}
	for _, name := range names {
		if signal, found := profile.Lookup(name); found {
			figures[name] = signal
		}
	}
	return new(activity.Profile).With(figures)
}

// readVectors returns nil if the user gave none.
func readVectors(ctx context.Context, inputs []string, o simOptions) (*activity.Trace, error) {
	isLong := func(word string) bool { return word != "0" && word != "1" }
	if len(o.vectors) == len(inputs) && len(inputs) > 1 && !slices.ContainsFunc(o.vectors, isLong) {
		o.vectors = []string{strings.Join(o.vectors, "")}
	}
	reader, count := vectors.NewReader(inputs), len(o.vectors)
	if o.file != "" {
		content, err := files.LoadText(ctx, o.file)
		if err != nil {
			return nil, err
		}
		for i, line := range strings.Split(content, "\n") {
			line, _, _ = strings.Cut(line, "#")
			if strings.TrimSpace(line) == "" {
				continue
			}
			if err := reader.Add(line); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", o.file, i+1, err)
			}
			count++
		}
		if count == 0 {
			return nil, fmt.Errorf("%s: the file is empty; give a vector on each line", o.file)
		}
	}
	for _, vector := range o.vectors {
		if err := reader.Add(vector); err != nil {
			return nil, fmt.Errorf("sim: %w", err)
		}
	}
	if count == 0 {
		return nil, nil
	}
	return reader.Finish(), nil
}

func printRun(sh *core.Shell, trace *activity.Trace, b *ports.Boundary, o simOptions) error {
	inputs, latches := ident.Words(b.Inputs, 0), ident.Words(b.LatchNames(), len(b.Inputs))
	outputs := ident.Words(b.Outputs, len(b.Inputs)+len(b.Latches))
	if o.json {
		values := func(group []ident.Word) map[string][]*big.Int {
			byName := map[string][]*big.Int{}
			for _, port := range group {
				byName[port.Name] = make([]*big.Int, trace.Cycles())
				for cycle := range trace.Cycles() {
					byName[port.Name][cycle] = vectors.Value(port, trace, cycle)
				}
			}
			return byName
		}
		return sh.PrintJSON(struct {
			Cycles  int                   `json:"cycles"`
			Inputs  map[string][]*big.Int `json:"inputs"`
			Latches map[string][]*big.Int `json:"latches"`
			Outputs map[string][]*big.Int `json:"outputs"`
		}{trace.Cycles(), values(inputs), values(latches), values(outputs)})
	}
	const mostLatches = 8 // more would crowd out the ports
	latches = slices.DeleteFunc(latches, func(latch ident.Word) bool {
		return slices.ContainsFunc(outputs, func(output ident.Word) bool { return output.Name == latch.Name })
	})
	if len(latches) > mostLatches {
		latches = nil
	}
	clocks := cycleClocks(trace, b)
	header, rows := []string{"cycle"}, make([][]string, min(o.shown, trace.Cycles()))
	for cycle := range rows {
		rows[cycle] = []string{strconv.Itoa(cycle)}
	}
	for _, port := range slices.Concat(inputs, latches, outputs) {
		if slices.Contains(clocks, port.Name) {
			continue
		}
		header = append(header, port.Name)
		for cycle := range rows {
			rows[cycle] = append(rows[cycle], vectors.Value(port, trace, cycle).String())
		}
	}
	if len(rows) > 0 {
		sh.PrintTable(header, rows)
	}
	if len(rows) < trace.Cycles() {
		sh.Remarkf("sim: %s, of which -n shows %d", phrase.Counted(trace.Cycles(), "cycle"), len(rows))
	}
	return nil
}

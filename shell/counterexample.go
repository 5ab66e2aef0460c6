package shell

import (
	"fmt"
	"io"
	"strings"

	"aigsh/engine/activity"
	"aigsh/engine/format/vcd"
	"aigsh/engine/ports"
	"aigsh/engine/verify"
	"aigsh/internal/files"
)

func lastFrame(c *verify.Counterexample) int { return c.Trace.Length() - 1 }

func bit(value bool) int {
	if value {
		return 1
	}
	return 0
}

func formatVector(vector []verify.Assignment) string {
	if len(vector) == 0 {
		return "any"
	}
	words := make([]string, len(vector))
	for i, a := range vector {
		words[i] = fmt.Sprintf("%s=%d", a.Name, bit(a.Value))
	}
	return strings.Join(words, " ")
}

// waveform returns a column of a counter-example, a digit a cycle.
func waveform(c *verify.Counterexample, column int) string {
	digits := make([]byte, c.Trace.Cycles())
	for cycle := range digits {
		digits[cycle] = '0' + byte(bit(c.Trace.Value(cycle, column)))
	}
	return string(digits)
}

// printCounterexample shows the inputs of a run that fits on a screen.
func (sh *Shell) printCounterexample(c *verify.Counterexample, vcdPath string) {
	const mostInputs, mostCycles = 24, 72
	if len(c.Start) > 0 && len(c.Start) <= mostInputs {
		sh.printf("Latches start as: %s\n", formatVector(c.Start))
	}
	switch {
	case vcdPath != "":
		sh.printf("The counter-example is in %s.\n", vcdPath)
	case c.Inputs > mostInputs || c.Trace.Length() > mostCycles:
		sh.printf("-vcd FILE writes the counter-example.\n")
	case c.Inputs > 0:
		sh.printf("Inputs, from frame 0:\n")
		names, width := c.Trace.Names()[:c.Inputs], 0
		for _, name := range names {
			width = max(width, len(name))
		}
		for column, name := range names {
			sh.printf("  %-*s %s\n", width, name, waveform(c, column))
		}
	}
}

// saveCounterexample writes c, a run of circuit, if there is one and a path.
func (sh *Shell) saveCounterexample(path string, c *verify.Counterexample, circuit ports.Circuit) error {
	if path == "" || c == nil {
		return nil
	}
	return sh.saveTrace(path, c.Trace, circuit.Ports())
}

func (sh *Shell) saveTrace(path string, trace *activity.Trace, b *ports.Boundary) error {
	layout := vcd.Layout{Module: b.Name, PeriodNS: sh.periodNS()}
	if len(b.Latches) > 0 && b.Latches[0].Clock != "" {
		layout.Clocks, layout.Falling = []string{b.Latches[0].Clock}, b.Latches[0].Trigger == ports.Falling
	}
	return files.Save(path, func(w io.Writer) error { return vcd.Write(w, trace, layout) })
}

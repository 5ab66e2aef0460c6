package shell

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"

	"aigsh/shell/internal/measure"
	"aigsh/shell/internal/phrase"
)

// smallCircuit is the number of nodes up to which estimating power takes no time to speak of.
const smallCircuit = 500

// printChange prints the before-and-after line of a step.
func (sh *Shell) printChange(name string, s *step) {
	withPower := s.forPower || max(measure.Size(s.start.Circuit()), measure.Size(sh.design.Circuit())) <= smallCircuit
	after := measure.Of(sh.design, withPower)
	var parts []string
	if from := measure.FormOf(s.start.Circuit()); from != measure.FormOf(sh.design.Circuit()) {
		name += ": " + string(from) + " -> " + string(measure.FormOf(sh.design.Circuit()))
		parts = append(parts, measure.Describe(after))
	} else {
		for i, before := range measure.Of(s.start, withPower) {
			parts = append(parts, sh.describeChange(before, after[i]))
		}
	}
	sh.printf("%s: %s\n", name, strings.Join(parts, ", "))
}

func (sh *Shell) describeChange(before, after measure.Figure) string {
	if before.String() == after.String() {
		return after.Name + " " + after.String()
	}
	described := after.Name + " " + phrase.Figure(before.Value) + " -> " + after.String()
	if before.Value == 0 {
		return described
	}
	c := green
	if after.Value > before.Value {
		c = red
	}
	return described + " (" + sh.colours.paint(c, phrase.Change(before.Value, after.Value)) + ")"
}

// jsonOnly is the O of a command whose only flag is -json.
type jsonOnly struct{ json bool }

func (o *jsonOnly) flags() []flag { return []flag{jsonFlag(&o.json)} }

// statsObject is a row in JSON, where each figure is a key.
type statsObject measure.Row

func (s statsObject) MarshalJSON() ([]byte, error) {
	object, err := json.Marshal(struct {
		Name string       `json:"name"`
		Form measure.Form `json:"form"`
	}{s.Name, s.Form})
	for _, f := range s.Figures {
		object = fmt.Appendf(object[:len(object)-1], ",%q:%s}", f.Name, strconv.FormatFloat(f.Value, 'f', -1, 64))
	}
	return object, err
}

var printStatsCmd = command[jsonOnly]{
	name:    "print_stats",
	aliases: []string{"ps"},
	summary: "print the size, delay and power of the circuit",
	example: "gen adder 8; print_stats",
	needs:   aNetwork,
	flags:   (*jsonOnly).flags,
	run: func(_ context.Context, sh *Shell, o jsonOnly) error {
		b := sh.design.Circuit().Ports()
		figures := append([]measure.Figure{
			measure.Count("inputs", len(b.Inputs)), measure.Count("outputs", len(b.Outputs)), measure.Count("latches", len(b.Latches)),
		}, measure.Of(sh.design, true)...)
		if o.json {
			return sh.printJSON(statsObject{Name: b.Name, Form: measure.FormOf(sh.design.Circuit()), Figures: figures})
		}
		sh.printf("%s (%s): %s\n", b.Name, measure.FormOf(sh.design.Circuit()), measure.Describe(figures))
		return nil
	},
}

package shell

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"

	"aigsh/shell/internal/measure"
)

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

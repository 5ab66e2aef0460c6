package looking

import (
	"context"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
)

var printStatsCmd = core.Command[bool]{
	Name:    "print_stats",
	Aliases: []string{"ps"},
	Summary: "print the size, delay and power of the circuit",
	Example: "gen adder 8; print_stats",
	Needs:   core.Circuit,
	Flags:   flag.OnlyJSON,
	Run: func(_ context.Context, sh *core.Shell, asJSON bool) error {
		b := sh.Design().Circuit().Ports()
		figures := append([]measure.Figure{
			measure.Count("inputs", len(b.Inputs)), measure.Count("outputs", len(b.Outputs)), measure.Count("latches", b.NumStateBits()),
		}, sh.Figures(sh.Design(), true)...)
		figures = append(figures, measure.Slack(sh.Design())...)
		if asJSON {
			return sh.PrintJSON(measure.Row{Name: b.Name, Form: measure.FormOf(sh.Design().Circuit()), Figures: figures})
		}
		sh.Printf("%s (%s): %s\n", b.Name, measure.FormOf(sh.Design().Circuit()), measure.Describe(figures))
		return nil
	},
}

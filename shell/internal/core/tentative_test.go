package core

import (
	"context"
	"io"
	"strings"
	"testing"

	"aigsh/engine/generate"
	"aigsh/shell/internal/flows"
)

func TestAFlowStartsAgainWithoutWhatDefeatsItsProof(t *testing.T) {
	var checked []int // the inputs of each circuit that came to the check
	command := func(name string, run func(sh *Shell) error) *Entry {
		return Entries(Command[NoOptions]{Name: name, Run: func(_ context.Context, sh *Shell, _ NoOptions) error { return run(sh) }})[0]
	}
	commands := []*Entry{
		command("start", func(sh *Shell) error {
			sh.Load(generate.Parity(2))
			return nil
		}),
		command("gamble", func(sh *Shell) error {
			if sh.MayBeTentative() {
				sh.SetDesign(sh.Design().WithOriginal(generate.Parity(3)))
				sh.NoteTentative("gamble")
			}
			return nil
		}),
		command("check", func(sh *Shell) error {
			checked = append(checked, len(sh.Design().Circuit().Ports().Inputs))
			if sh.IsTentative() {
				return ErrUnprovable
			}
			return nil
		}),
		FlowEntry(flows.Script{Name: "flow", Steps: "gamble; check"}),
	}
	var log strings.Builder
	if err := New(io.Discard, &log, []Topic{{Key: "aig", Commands: commands}}).Run(t.Context(), "start; flow"); err != nil {
		t.Fatal(err)
	}
	if len(checked) != 2 || checked[0] != 3 || checked[1] != 2 || !strings.Contains(log.String(), "what gamble made") {
		t.Errorf("circuits of %v inputs were checked, and the log is %q", checked, log.String())
	}
}

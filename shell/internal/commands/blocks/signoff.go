package blocks

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"aigsh/engine"
	"aigsh/engine/mapping"
	"aigsh/engine/verify"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/phrase"
)

var tieOffCmd = core.Command[core.NoOptions]{
	Name:    "tie_off",
	Summary: "give each output a driver of its own, and each constant a tie cell",
	Details: `The netlist is then written with no assign, as layout tools want it. The search
takes such cells out again, so this comes last.`,
	Example: "gen multiplier 2; map; tie_off",
	Needs:   core.Circuit,
	Run: func(_ context.Context, sh *core.Shell, _ core.NoOptions) error {
		n, err := sh.Netlist()
		if err != nil {
			return fmt.Errorf("tie_off: %w", err)
		}
		tied, err := mapping.ForLayout(n, sh.Design().Conditions())
		sh.Advance(tied)
		return err
	},
}

type signoffOptions struct {
	folder string
	json   bool
}

var signoffCmd = core.Command[signoffOptions]{
	Name:    "signoff",
	Summary: "check a netlist against the circuit as it was read, and write it for layout",
	Details: `It checks timing and the limits on slew and load, proves the two the same, and runs both from X.
One line sums up. Its first figures are those of the circuit as read, after a plain map if it had no cells.

With -o it writes NAME.v, NAME.sdc, NAME.saif and NAME.html there. A check that fails is then an error.`,
	Example: "gen counter 4; clock_gate; map; signoff -o out",
	Needs:   core.Circuit,
	Flags: func(o *signoffOptions) []flag.Flag {
		return []flag.Flag{flag.Text(&o.folder, "o", "the folder for the files").File().Called("FOLDER"), flag.JSON(&o.json)}
	},
	Run: runSignoff,
}

func runSignoff(ctx context.Context, sh *core.Shell, o signoffOptions) error {
	if _, err := sh.Netlist(); err != nil {
		return fmt.Errorf("signoff: %w", err)
	}
	if o.folder != "" {
		if err := writeFiles(ctx, sh, o.folder); err != nil {
			return err
		}
	}
	// What is proved on a part of the budget leaves dsec room, whatever order the written file has.
	const tentativePart = 2
	conflicts := verify.DefaultConflicts
	if sh.IsTentative() {
		conflicts /= tentativePart
	}
	s, err := sh.Design().SignOffWithin(ctx, conflicts)
	if err != nil {
		return fmt.Errorf("signoff: %w", err)
	}
	if sh.IsTentative() && s.Proof == verify.Undecided {
		return core.ErrUnprovable
	}
	sh.Summarize(summary(s))
	if o.folder != "" {
		if err := writeFile(ctx, sh, o.folder, "report", ".html"); err != nil {
			return err
		}
	}
	if o.json {
		err = sh.PrintJSON(asJSON(s))
	}
	if o.folder != "" && !s.Passed() {
		return fmt.Errorf("signoff: a check failed, so do not hand on the files in %s", o.folder)
	}
	return err
}

func writeFiles(ctx context.Context, sh *core.Shell, folder string) error {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return fmt.Errorf("signoff: cannot make the folder for -o: %w", err)
	}
	for _, file := range [...]struct{ command, extension string }{{"write", ".v"}, {"write_sdc", ".sdc"}, {"write_activity", ".saif"}} {
		if file.extension == ".sdc" && sh.Design().Conditions().Constraints == nil {
			continue
		}
		if err := writeFile(ctx, sh, folder, file.command, file.extension); err != nil {
			return err
		}
	}
	return nil
}

func writeFile(ctx context.Context, sh *core.Shell, folder, command, extension string) error {
	name := strings.NewReplacer("/", "_", `\`, "_").Replace(cmp.Or(sh.Design().Circuit().Ports().Name, "top"))
	return sh.Dispatch(ctx, []string{command, "--", filepath.Join(folder, name+extension)})
}

func summary(s engine.SignOff) string {
	parts := []string{
		fmt.Sprintf("%s -> %s uW, area %s", phrase.Figure(s.Before.PowerUW), phrase.Figure(s.After.PowerUW), phrase.Change(s.Before.Area, s.After.Area)),
		describeTiming(s),
		map[verify.Verdict]string{verify.Proved: "proved", verify.Refuted: "NOT EQUIVALENT", verify.Undecided: "NOT PROVED"}[s.Proof],
		"X-clean",
		phrase.Counted(s.Gates, "gate") + " on " + phrase.Counted(s.Clocks, "clock"),
	}
	if s.Lost.Values > 0 {
		parts[3] = fmt.Sprintf("%s STAYS X in cycle %d", s.Lost.Signal, s.Lost.Cycle)
	}
	if s.Generic > 0 {
		parts = append(parts, phrase.Counted(s.Generic, "cell")+" NOT IN THE LIBRARY")
	}
	return strings.Join(parts, " | ")
}

func describeTiming(s engine.SignOff) string {
	described := "timing met, slack " + phrase.Figure(s.SlackNS) + " ns"
	switch {
	case !s.Timed:
		described = "no clock given, delay " + phrase.Figure(s.After.DelayNS) + " ns"
	case s.SlackNS < 0:
		described = "timing NOT MET, slack " + phrase.Figure(s.SlackNS) + " ns"
	}
	if !s.Legal {
		described += ", limits on slew or load BROKEN"
	}
	return described
}

type signoffJSON struct {
	Passed      bool     `json:"passed"`
	PowerBefore float64  `json:"power_before"`
	Power       float64  `json:"power"`
	AreaBefore  float64  `json:"area_before"`
	Area        float64  `json:"area"`
	Slack       *float64 `json:"slack,omitempty"`
	Legal       bool     `json:"legal"`
	Proof       string   `json:"proof"`
	XClean      bool     `json:"x_clean"`
	Gates       int      `json:"gates"`
	Clocks      int      `json:"clocks"`
}

func asJSON(s engine.SignOff) signoffJSON {
	object := signoffJSON{
		Passed: s.Passed(), PowerBefore: s.Before.PowerUW, Power: s.After.PowerUW, AreaBefore: s.Before.Area, Area: s.After.Area,
		Legal: s.Legal, Proof: s.Proof.String(), XClean: s.Lost.Values == 0, Gates: s.Gates, Clocks: s.Clocks,
	}
	if s.Timed {
		object.Slack = &s.SlackNS
	}
	return object
}

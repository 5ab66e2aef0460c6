package shell

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/generate"
	"aigsh/shell/internal/flows"
)

// teach gives the shell one more command, called "try".
func teach(sh *Shell, run func(ctx context.Context, sh *Shell, _ noOptions) error) {
	sh.catalog.byName["try"] = command[noOptions]{name: "try", run: run}.entry()
}

func mustRun(t *testing.T, sh *Shell, commands string) {
	t.Helper()
	if err := sh.Run(t.Context(), commands); err != nil {
		t.Fatalf("%s: %v", commands, err)
	}
}

func TestAFailedCommandLeavesTheDesign(t *testing.T) {
	for want, fail := range map[string]func(sh *Shell) error{
		"refused":        func(*Shell) error { return errors.New("refused") },
		"internal error": func(*Shell) error { panic("broken invariant") },
		"function": func(sh *Shell) error {
			sh.advance(generate.Parity(4).WithBoundary(sh.aig().Boundary))
			return nil
		},
	} {
		sh, _ := newTestShell(t)
		teach(sh, func(_ context.Context, sh *Shell, _ noOptions) error {
			sh.advance(sh.aig().Strash())
			return fail(sh)
		})
		mustRun(t, sh, "gen and 4")
		before := sh.design
		if err := sh.Run(t.Context(), "try"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
		if sh.design != before {
			t.Errorf("%s: the design changed", want)
		}
	}
}

func TestInterruptKeepsTheBestSoFar(t *testing.T) {
	for _, c := range []struct{ interactive, hasResult, goesOn bool }{
		{interactive: true, hasResult: true},
		{hasResult: true, goesOn: true},
		{},
	} {
		sh, output := newTestShell(t)
		sh.interactive = c.interactive
		var best *aig.Network
		teach(sh, func(ctx context.Context, sh *Shell, _ noOptions) error {
			if c.hasResult {
				best = generate.And(4)
			}
			sh.Interrupt()
			sh.advance(best)
			return ctx.Err()
		})
		err := sh.Run(t.Context(), "gen and 4; try; echo next")
		if kept := sh.design.Circuit() == best; kept != c.hasResult {
			t.Errorf("%+v: kept is %v", c, kept)
		}
		if strings.HasSuffix(output.String(), "next\n") != c.goesOn || errors.Is(err, ErrInterrupted) == c.goesOn {
			t.Errorf("%+v: got %v after %q", c, err, output)
		}
	}
}

func TestAFlowIsOneStepAndPassesItsFlagsOn(t *testing.T) {
	sh, output := newTestShell(t)
	sh.catalog.byName["flow"] = flowEntry(flows.Script{
		Name:  "flow",
		Flags: []flows.Flag{{Name: "cost", Value: "area|power", Default: "area"}, {Name: "z"}, {Name: "effort", Value: "N"}},
		Steps: "echo $cost $z -effort $effort / $*; strash; strash",
	})
	mustRun(t, sh, "gen and 2; flow; flow -z -cost power -effort 2; undo")
	lines := strings.Split(output.String(), "\n")
	for i, want := range []string{"area /", "flow: ands 1,", "power -z -effort 2 / -z -cost power -effort 2", "flow: ands 1,", "undid: flow -z -cost power"} {
		if !strings.HasPrefix(lines[i], want) {
			t.Errorf("line %d is %q, want %q", i+1, lines[i], want)
		}
	}
	if err := sh.Run(t.Context(), "flow -effort high"); err == nil || !strings.Contains(err.Error(), "give a number") {
		t.Errorf("a word for a number gives %v", err)
	}
}

func TestFlags(t *testing.T) {
	for line, want := range map[string]string{
		"f":                       "false true 4 area f []",
		"-zl f -K6 a -cost power": "true false 6 power f [a]",
		"--cost=power -K 8 -- -z": "false true 8 power -z []",
		"f -1.5":                  "false true 4 area f [-1.5]",
		"":                        "FILE is missing; give a file",
		"f -K":                    "-K needs a value; write -K N",
		"f -K 9":                  `-K cannot be "9"; give a number from 2 to 8`,
		"f -K 2.5":                `-K cannot be "2.5"; give a whole number, 0 or more`,
		"f -cost time":            `-cost cannot be "time"; choose area or power`,
		"f -cots power":           "there is no flag -cots; did you mean -cost?",
		"f -x":                    "there is no flag -x; use -z, -l, -K or -cost",
		"f -z=1":                  "-z takes no value; give it alone",
	} {
		zero, levels, size, cost := false, true, 4, estimate.Area
		var path string
		var rest []string
		err := parseFlags([]flag{
			boolean(&zero, "z", ""), boolean(&levels, "l", ""), integer(&size, "K", "").within(2, 8),
			choice(&cost, "cost", "", estimate.Area, estimate.Power),
			fileArgument(&path, "FILE", "a file"), arguments(&rest, "MORE", "").optional(),
		}, strings.Fields(line))
		got := strings.TrimSpace(fmt.Sprintln(zero, levels, size, cost, path, rest))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q gives %s, want %s", line, got, want)
		}
	}
}

func TestCompletion(t *testing.T) {
	sh, _ := newTestShell(t)
	mustRun(t, sh, `echo -o "my flow.aig"; alias zebra ps`)
	for line, want := range map[string][]string{
		"zeb":              {"ra "},
		"ps; unal":         {"ias "},
		"gen -s":           {"eed "},
		"gen -seed 3 co":   {"mparator ", "unter "},
		"time gen mul":     {"tiplier "},
		"set max_":         {"delay "},
		"source m":         {`"y flow.aig" `},
		`source "my f`:     {`low.aig" `},
		"source ./":        {`"my flow.aig" `},
		"ps # gen mul":     nil,
		"gen adder 4 nine": nil,
	} {
		endings, _ := completer{sh}.Do([]rune(line), len(line))
		var got []string
		for _, ending := range endings {
			got = append(got, string(ending))
		}
		if !slices.Equal(got, want) {
			t.Errorf("Tab after %q offers %q, want %q", line, got, want)
		}
	}
}

// FuzzScript runs scripts on those commands that neither touch files nor take long.
func FuzzScript(f *testing.F) {
	for _, seed := range []string{
		"alias a b; alias b a; a", `alias a 'time "echo $1"'; a x; unalias a`,
		"set dont_use [ *; set max_delay none; undo 2; redo", "help -h; ? set\r\nhistory -1",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		var output strings.Builder
		sh := New(&output, &output)
		harmless := map[string]*entry{}
		for _, name := range []string{"alias", "unalias", "time", "set", "undo", "redo", "help", "?", "history", "strash", "ps", "save", "load"} {
			if e := sh.catalog.byName[name]; e != nil {
				harmless[name] = e
			}
		}
		sh.catalog.byName = harmless
		sh.design = sh.design.WithOriginal(generate.And(2))
		if err := sh.Run(t.Context(), source); err != nil && strings.Contains(err.Error(), "goroutine ") {
			t.Fatal(err)
		}
		if sh.nesting != 0 || sh.step != nil {
			t.Fatal("the shell did not come to rest")
		}
	})
}

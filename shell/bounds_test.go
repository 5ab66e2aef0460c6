package shell

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"aigsh/engine/estimate"
	"aigsh/shell/internal/commands/abc"
	"aigsh/shell/internal/commands/builtin"
	"aigsh/shell/internal/dontuse"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/measure"
)

var absurd = []string{"NaN", "Inf", "-Inf", "1e300", "1e-300", "99999999999999999999"}

func TestNoNumberMayBeAbsurd(t *testing.T) {
	sh, _ := newTestShell(t)
	for _, name := range builtin.SettingNames() {
		if name == dontuse.Forbid || name == dontuse.Allow || name == "test_enable" { // these take names
			continue
		}
		for _, value := range append(absurd, "1e10") {
			if sh.Run(t.Context(), "set "+name+" "+value) == nil {
				t.Errorf("set %s takes %s", name, value)
			}
		}
	}
	for _, e := range listedCommands() {
		flags, _ := e.Prepare()
		for _, f := range flags {
			isNumber := f.Value.Set("word") != nil && (f.Value.Set("1") == nil || f.Value.Set("4") == nil)
			for _, value := range absurd {
				if isNumber && f.Value.Set(value) == nil {
					t.Errorf("%s -%s takes %s", e.Name, f.Name, value)
				}
			}
		}
	}
}

// A library or a caller from Go can still give what set refuses.
func TestAbsurdConditionsBreakNothing(t *testing.T) {
	for _, x := range []float64{1e8, 1e300, math.Inf(1), math.NaN()} {
		for name, change := range map[string]func(*estimate.Conditions){
			"load": func(c *estimate.Conditions) { c.OutputLoadPF = x },
			"wire": func(c *estimate.Conditions) { c.WireLoadPF = x },
			"slew": func(c *estimate.Conditions) { c.InputSlewNS = x },
		} {
			sh, _ := newTestShell(t)
			conditions := sh.Design().Conditions()
			change(&conditions)
			sh.SetDesign(sh.Design().WithConditions(conditions))
			err := sh.Run(t.Context(), "gen accumulator 2; aig2net; print_timing; print_power; lowpower -effort 0")
			if err != nil && strings.Contains(err.Error(), "please report") {
				t.Errorf("%s %v: %.900v", name, x, err)
			}
		}
	}
}

func TestABCsSpellingsTakeOnlyABCsFlags(t *testing.T) {
	sh, _ := newTestShell(t)
	mustRun(t, sh, "gen adder 2; &get -n; &fraig -x -C 100; &dch -pem; &put; retime -o -D 900; lutpack -S1; amap -m -Q 0.1 -F 20; &cec -n")
	for _, e := range abc.Topic.Commands {
		if err := sh.Run(t.Context(), e.Name+" -no_such"); err == nil || !strings.Contains(err.Error(), "no flag -no_such") {
			t.Errorf("%s -no_such gives %v", e.Name, err)
		}
	}
}

func TestPowerNeverRises(t *testing.T) {
	commands := []string{"cones", "reswitch", "opt-p -effort 0", "lowpower -effort 0"}
	exempt := []string{"tech_decomp", "state_assign", "print_matches", "show_cover"} // they must give what was asked for, or change nothing
	for _, e := range listedCommands() {
		if flags, _ := e.Prepare(); slices.Contains(flag.Names(flags), "-cost") && !slices.Contains(exempt, e.Name) {
			commands = append(commands, e.Name+" -cost power")
		}
	}
	sh, output := newTestShell(t)
	for i, form := range []string{"dsm -cost power", "rugged -cost power; if -cost power; mfs -cost power", "lowpower -effort 0"} {
		mustRun(t, sh, fmt.Sprintf("gen rom 4 2 -seed %d; set_activity -profile random -seed %[1]d; %s; save start", i+1, form))
		start, found := sh.Design().Circuit(), measure.Cost(sh.Design(), estimate.Power)
		for _, command := range commands {
			if err := sh.Run(t.Context(), "load start; "+command); err != nil && !strings.Contains(err.Error(), "not made of cells") {
				t.Fatal(err)
			}
			if left := measure.Cost(sh.Design(), estimate.Power); measure.FormOf(sh.Design().Circuit()) == measure.FormOf(start) && left > found {
				t.Errorf("%s; %s: power %v, from %v", form, command, left, found)
			}
		}
	}
	if !strings.Contains(output.String(), "so the circuit stays") {
		t.Error("no result was taken back, so this tests nothing")
	}
}

func TestARuleIsWorthARise(t *testing.T) {
	for _, rule := range []string{"set max_delay 0.01", "set dont_use *_X1"} {
		sh, _ := newTestShell(t)
		mustRun(t, sh, "gen adder 4; map; "+rule)
		found := measure.Cost(sh.Design(), estimate.Power)
		mustRun(t, sh, "map -cost power")
		if left := measure.Cost(sh.Design(), estimate.Power); left <= found {
			t.Errorf("%s: power %v, from %v", rule, left, found)
		}
	}
}

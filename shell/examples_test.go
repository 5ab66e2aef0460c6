package shell

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flows"
	"aigsh/shell/internal/syntax"
)

// newTestShell returns a shell that works in an empty folder and proves every pass.
func newTestShell(t testing.TB) (*core.Shell, *strings.Builder) {
	t.Chdir(t.TempDir())
	output := new(strings.Builder)
	sh := core.New(output, output, topics)
	sh.Verify = true
	return sh, output
}

func listedCommands() []*core.Entry {
	var all []*core.Entry
	for _, t := range core.New(nil, nil, topics).Catalog.Topics {
		all = append(all, t.Commands...)
	}
	return slices.DeleteFunc(all, func(e *core.Entry) bool { return e.Hidden })
}

func TestExamples(t *testing.T) {
	for _, e := range listedCommands() {
		t.Run(e.Name, func(t *testing.T) {
			statements, _ := syntax.Parse(e.Example)
			if !slices.ContainsFunc(statements, func(s syntax.Statement) bool { return s.Words[0].Text == e.Name }) {
				t.Fatalf("the example %q does not call the command", e.Example)
			}
			sh, output := newTestShell(t)
			if err := sh.Run(t.Context(), e.Example); err != nil && !errors.Is(err, ErrQuit) {
				t.Errorf("%s\n%s%v", e.Example, output, err)
			}
		})
	}
}

func TestDeclarations(t *testing.T) {
	for _, e := range listedCommands() {
		if e.Summary == "" || strings.HasSuffix(e.Summary, ".") || strings.Contains(e.Summary, "\n") {
			t.Errorf("%s: the summary %q should be one line with no full stop", e.Name, e.Summary)
		}
		flags, _ := e.Prepare()
		seen := map[string]bool{}
		for _, f := range flags {
			if f.Help == "" || seen[f.Name] {
				t.Errorf("%s: %s has no help, or is declared twice", e.Name, f.Spelling())
			}
			seen[f.Name] = true
		}
		if strings.HasPrefix(e.Name, "print_") && !seen["json"] {
			t.Errorf("%s does not take -json", e.Name)
		}
	}
}

func TestEveryScriptIsACommand(t *testing.T) {
	known := core.New(nil, nil, topics).Catalog.ByName
	for _, s := range flows.All() {
		if known[s.Name] == nil {
			t.Errorf("%s.aig names the unknown topic %q", s.Name, s.Topic)
		}
	}
}

func TestHelpKnowsEveryCommand(t *testing.T) {
	sh, lists := newTestShell(t)
	if err := sh.Run(t.Context(), "help; help abc; help sis"); err != nil {
		t.Fatal(err)
	}
	for name, e := range sh.Catalog.ByName {
		var page strings.Builder
		err := New(&page, &page).RunCommand(t.Context(), "help", name)
		if err != nil || !strings.HasPrefix(page.String(), e.Name+" - ") || !strings.Contains(lists.String(), "\n  "+e.Name+" ") {
			t.Errorf("%s is in no list, or its help is %q; error %v", name, page.String(), err)
		}
	}
}

func TestForeignCommandsGetAdvice(t *testing.T) {
	sh, _ := newTestShell(t)
	for name := range core.ForeignAdvice {
		if sh.Catalog.ByName[name] != nil {
			t.Errorf("%s is a command now, and needs no advice", name)
		}
	}
	for commands, want := range map[string]string{
		"clockgate": "use clock_gate",
		"hint":      `"tutorial hint"`, "3": `"tutorial 3"`, "gen adder 2; write a.v; read_library a.v": "a circuit in Verilog",
	} {
		if err := sh.Run(t.Context(), commands); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error %v lacks %q", commands, err, want)
		}
	}
}

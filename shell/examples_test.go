package shell

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"aigsh/shell/internal/flows"
	"aigsh/shell/internal/syntax"
)

// newTestShell returns a shell that works in an empty folder and proves every pass.
func newTestShell(t testing.TB) (*Shell, *strings.Builder) {
	t.Chdir(t.TempDir())
	output := new(strings.Builder)
	sh := New(output, output)
	sh.verify = true
	return sh, output
}

func listedCommands() []*entry {
	var all []*entry
	for _, t := range newCatalog().topics {
		all = append(all, t.commands...)
	}
	return slices.DeleteFunc(all, func(e *entry) bool { return e.hidden })
}

func TestExamples(t *testing.T) {
	for _, e := range listedCommands() {
		t.Run(e.name, func(t *testing.T) {
			statements, _ := syntax.Parse(e.example)
			if !slices.ContainsFunc(statements, func(s syntax.Statement) bool { return s.Words[0].Text == e.name }) {
				t.Fatalf("the example %q does not call the command", e.example)
			}
			sh, output := newTestShell(t)
			if err := sh.Run(t.Context(), e.example); err != nil && !errors.Is(err, ErrQuit) {
				t.Errorf("%s\n%s%v", e.example, output, err)
			}
		})
	}
}

func TestDeclarations(t *testing.T) {
	for _, e := range listedCommands() {
		if e.summary == "" || strings.HasSuffix(e.summary, ".") || strings.Contains(e.summary, "\n") {
			t.Errorf("%s: the summary %q should be one line with no full stop", e.name, e.summary)
		}
		flags, _ := e.prepare()
		seen := map[string]bool{}
		for _, f := range flags {
			if f.help == "" || seen[f.name] {
				t.Errorf("%s: %s has no help, or is declared twice", e.name, f.spelling())
			}
			seen[f.name] = true
		}
		if strings.HasPrefix(e.name, "print_") && !seen["json"] {
			t.Errorf("%s does not take -json", e.name)
		}
	}
}

func TestEveryScriptIsACommand(t *testing.T) {
	known := newCatalog().byName
	for _, s := range flows.All() {
		if known[s.Name] == nil {
			t.Errorf("%s.aig names the unknown topic %q", s.Name, s.Topic)
		}
	}
}

func TestHelpKnowsEveryCommand(t *testing.T) {
	sh, lists := newTestShell(t)
	if err := sh.Run(t.Context(), "help; help abc"); err != nil {
		t.Fatal(err)
	}
	for name, e := range sh.catalog.byName {
		var page strings.Builder
		err := New(&page, &page).RunCommand(t.Context(), "help", name)
		if err != nil || !strings.HasPrefix(page.String(), e.name+" - ") || !strings.Contains(lists.String(), "\n  "+e.name+" ") {
			t.Errorf("%s is in no list, or its help is %q; error %v", name, page.String(), err)
		}
	}
}

func TestForeignCommandsGetAdvice(t *testing.T) {
	sh, _ := newTestShell(t)
	for name := range foreignAdvice {
		if sh.catalog.byName[name] != nil {
			t.Errorf("%s is a command now, and needs no advice", name)
		}
	}
	for commands, want := range map[string]string{
		"&deepsyn -T 10": "use opt-a", "read_sdc a.sdc": "set max_delay", "source script.rugged": "the command rugged",
		"hint": `"tutorial hint"`, "3": `"tutorial 3"`, "gen adder 2; write a.v; read_library a.v": "a circuit in Verilog",
	} {
		if err := sh.Run(t.Context(), commands); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error %v lacks %q", commands, err, want)
		}
	}
}

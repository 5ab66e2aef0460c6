package shell

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"aigsh/scripts"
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
	return all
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
	for _, s := range scripts.All() {
		if known[s.Name] == nil {
			t.Errorf("%s.aig names the unknown topic %q", s.Name, s.Topic)
		}
	}
}

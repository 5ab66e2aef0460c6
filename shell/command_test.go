package shell_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"aigsh/engine/aig"
	"aigsh/shell"
)

// spoil is a pass with the faults of a first try.
func spoil(flags *flag.FlagSet) shell.Action {
	fault := flags.String("fault", "", "what goes wrong")
	polite := flags.Bool("p", true, "print nothing more")
	return func(ctx context.Context, step *shell.Step) error {
		g := step.Edit(ctx)
		for node := range g.Ands() {
			g.Replace(node, aig.False)
		}
		step.Printf("polite %v\n", *polite)
		step.Advance(g.Network())
		switch *fault {
		case "error":
			return errors.New("no luck")
		case "panic":
			panic("out of range")
		}
		return nil
	}
}

func TestOwnCommandsCannotCostTheDesign(t *testing.T) {
	var output strings.Builder
	sh := shell.New(&output, &output)
	if err := sh.Register(shell.Command{Name: "rewrite", Summary: "spoil it", Prepare: spoil}); err != nil {
		t.Fatal(err)
	}
	if err := sh.Run(t.Context(), "gen adder 2; resyn2; cec; rewrite -p; rewrite; undo; undo; cec; help own; set verify on"); err != nil {
		t.Fatalf("%s%v", &output, err)
	}
	if !regexp.MustCompile(`(?s)polite false.*polite true.*rewrite +spoil it`).MatchString(output.String()) {
		t.Error(&output)
	}
	for command, want := range map[string]string{
		"rewrite": "changed the function of", "rewrite -fault error": "rewrite: no luck", "rewrite -fault panic": "not one of aigsh's own", "rewrite -falt x": "did you mean -fault",
	} {
		before := sh.Design()
		if err := sh.Run(t.Context(), command); err == nil || !strings.Contains(err.Error(), want) || sh.Design() != before {
			t.Errorf("%s: the design has changed, or the error is %v", command, err)
		}
	}
	for _, bad := range []shell.Command{{Name: "rewrite", Prepare: spoil}, {Name: "two words", Prepare: spoil}, {Name: "idle"}} {
		if sh.Register(bad) == nil {
			t.Errorf("%q was registered", bad.Name)
		}
	}
}

// TestWorkedExamples builds them in a module of their own, where Go lets them import nothing internal.
func TestWorkedExamples(t *testing.T) {
	root, _ := filepath.Abs("..")
	page, _ := os.ReadFile("../docs/go.md")
	first, _ := os.ReadFile("../examples/twins/main.go")
	if lines := strings.Count(string(first), "\n"); lines == 0 || lines > 40 || !strings.Contains(string(page), string(first)) {
		t.Errorf("the first example has %d lines, or docs/go.md shows another", lines)
	}
	t.Chdir(t.TempDir())
	err := errors.Join(
		os.CopyFS("twins", os.DirFS(root+"/examples/twins")), os.CopyFS("shannon", os.DirFS(root+"/examples/shannon")),
		os.WriteFile("go.mod", []byte("module course\n\ngo 1.26.0\n"), 0o666),
		os.WriteFile("go.work", fmt.Appendf(nil, "go 1.26.0\n\nuse .\nuse %q\n", root), 0o666))
	if err != nil {
		t.Fatal(err)
	}
	expect := func(pattern string, words ...string) {
		output, err := exec.CommandContext(t.Context(), words[0], words[1:]...).CombinedOutput()
		if err != nil || !regexp.MustCompile(pattern).Match(output) {
			t.Fatalf("%v: no %s in\n%s%v", words, pattern, output, err)
		}
	}
	expect("", "go", "build", "-ldflags=-s -w", "-o", "bin/", "./...")
	expect(`(?s)-C N +give up a proof after N conflicts \(default 1000\).*twins: ands \d+ -> 0 .*undid`,
		"bin/twins", "-s", "-q", "help twins; gen adder 4; write a.aig; set verify on; dc2; miter a.aig; twins; undo")
	expect(`(?s)shannon: [1-9]\d* nodes rebuilt.*power [\d.]+ -> [\d.]+ \(-.*Networks are equivalent`,
		"bin/shannon", "-s", "-q", "gen alu 3; set_activity a 0.1; set verify on; shannon -K 5 -bdd; cec")
}

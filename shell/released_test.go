package shell

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"aigsh/internal/released"
	"aigsh/shell/internal/commands/builtin"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/syntax"
)

func TestReleasedCommands(t *testing.T) {
	sh := core.New(nil, nil, topics)
	var names []string
	for name, e := range sh.Catalog.ByName {
		names = append(names, name)
		flags, _ := e.Prepare()
		for _, f := range flags {
			if !f.IsPositional && name == e.Name {
				names = append(names, name+" -"+f.Name)
			}
		}
	}
	for _, setting := range builtin.SettingNames() {
		names = append(names, "set "+setting)
	}
	released.Check(t, "../testdata/released/commands.txt", names, *update)
}

// moreJSON shows the keys that the commands' examples leave out.
var moreJSON = []string{
	"gen counter 3; print_stats; print_power; collapse; print_stats; print_power -method all; map; print_stats; print_power; print_power -method all; print_timing",
	"gen adder 2; resyn2; explain; explain s[1]; map; explain s[1]",
	"gen and 2; write and.aig; gen parity 2; cec and.aig; dsec and.aig; sat",
	"gen counter 2; bmc; pdr",
	"gen counter 8; bmc -F 1; gen regfile 2; clock_gate; print_io; dsec; write gated.v; read gated.v; cec gated.v",
	"gen multiplier 14; print_power -method all; set max_delay 10; datapath; cec -C 1",
	"gen pipeline 3; retime -cost delay; cec; read examples/uart.v; clock_gate; map; write uart.v; dsec examples/uart.v uart.v",
}

func takesJSON(e *core.Entry) bool {
	flags, _ := e.Prepare()
	return slices.ContainsFunc(flags, func(f flag.Flag) bool { return f.Name == "json" })
}

func TestReleasedJSONKeys(t *testing.T) {
	record, _ := filepath.Abs("../testdata/released/json.txt")
	examples, _ := filepath.Abs("../examples")
	scripts := slices.Clone(moreJSON)
	for _, e := range listedCommands() {
		if takesJSON(e) {
			scripts = append(scripts, e.Example)
		}
	}
	var keys []string
	for _, script := range scripts {
		t.Chdir(t.TempDir())
		if err := os.CopyFS("examples", os.DirFS(examples)); err != nil {
			t.Fatal(err)
		}
		keys = append(keys, keysPrintedBy(t, script)...)
	}
	released.Check(t, record, append(keys, keysOfAnAnswer(t)...), *update)
}

// keysOfAnAnswer returns those of what aigsh -json says to a line that fails.
func keysOfAnAnswer(t *testing.T) []string {
	var answer strings.Builder
	if err := New(&answer, io.Discard).core.Answer(t.Context(), strings.NewReader("resyn2\n"), func() error { return nil }); err != nil {
		t.Fatal(err)
	}
	return appendKeys(nil, "-json ", []byte(answer.String()))
}

// keysPrintedBy runs a script with -json given wherever it is taken.
func keysPrintedBy(t *testing.T, script string) (keys []string) {
	var results, remarks strings.Builder
	sh := New(&results, &remarks)
	statements, _ := syntax.Parse(script)
	for _, statement := range statements {
		var words []string
		for _, word := range statement.Words {
			words = append(words, word.Text)
		}
		name := words[0]
		if !takesJSON(sh.core.Catalog.ByName[name]) {
			if err := sh.RunCommand(t.Context(), name, words[1:]...); err != nil {
				t.Fatalf("%s: %v", script, err)
			}
			continue
		}
		results.Reset()
		err := sh.RunCommand(t.Context(), name, append([]string{"-json"}, words[1:]...)...) // a refutation is an error too
		if strings.Count(results.String(), "\n") != 1 || !json.Valid([]byte(results.String())) {
			t.Errorf("%s prints no single line of JSON (error %v):\n%s", name, err, &results)
		}
		keys = appendKeys(keys, name+" ", []byte(results.String()))
	}
	return keys
}

func appendKeys(keys []string, path string, value json.RawMessage) []string {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	if json.Unmarshal(value, &object) == nil {
		for key, member := range object {
			keys = appendKeys(append(keys, path+"."+key), path+"."+key, member)
		}
	} else if json.Unmarshal(value, &list) == nil {
		for _, element := range list {
			keys = appendKeys(keys, path+"[]", element)
		}
	}
	return keys
}

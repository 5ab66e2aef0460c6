package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected files of transcripts whose cmp fails")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"aigsh": main, "abc": main})
}

// TestTranscripts runs the program as users do. In a transcript, verify is on
// unless aigsh gets -s, $ROOT is the repository, and $SHARED is the folder of
// outside circuits beside it, which the condition [shared] tests for.
func TestTranscripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	shared := filepath.Join(root, "..", "shared")
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join(root, "testdata", "transcripts"),
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			home := t.TempDir()
			env.Setenv("HOME", home)
			env.Setenv("ROOT", root)
			env.Setenv("SHARED", shared)
			return os.WriteFile(filepath.Join(home, ".aigshrc"), []byte("set verify on\n"), 0o666)
		},
		Condition: func(name string) (bool, error) {
			if name != "shared" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			_, err := os.Stat(shared)
			return err == nil, nil
		},
	})
}

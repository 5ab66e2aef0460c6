package core

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"aigsh/internal/files"
	"aigsh/shell/internal/syntax"
)

// RunFile runs a script, with args as its $1, $2 and so on.
func (sh *Shell) RunFile(ctx context.Context, path string, args []string, echo bool) error {
	path = sh.BesideScript(path)
	content, err := readScript(ctx, path)
	if steps := sisScripts[filepath.Base(path)]; steps != "" && errors.Is(err, fs.ErrNotExist) && sh.design.Circuit() != nil {
		sh.Notef("there is no file %s, so SIS's script of that name runs as: %s", path, steps)
		return sh.Run(ctx, steps)
	}
	if err != nil {
		return err
	}
	defer func(folder, tool string) { sh.scriptFolder, sh.scriptTool = folder, tool }(sh.scriptFolder, sh.scriptTool)
	sh.scriptTool = toolOfScript(filepath.Base(path))
	sh.scriptFolder, _ = filepath.Abs(filepath.Dir(path)) // with no working folder, there is none to look in
	return sh.RunScript(ctx, Script{Text: content, file: path, Args: &syntax.Arguments{List: args}, echo: echo})
}

// BesideScript returns path if that exists, and else the file of that name beside the running script,
// if there is one. SIS finds the scripts and libraries of its own folder so.
func (sh *Shell) BesideScript(path string) string {
	beside := filepath.Join(sh.scriptFolder, path)
	if sh.scriptFolder == "" || filepath.IsAbs(path) || exists(path) || !exists(beside) {
		return path
	}
	return beside
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func readScript(ctx context.Context, path string) (string, error) {
	content, err := files.LoadText(ctx, path)
	switch {
	case err != nil:
		return "", err
	case looksLikeCircuit(content):
		return "", fmt.Errorf("%s: this is a circuit, not a script; use \"read %[1]s\"", path)
	case strings.ContainsRune(content, 0):
		return "", fmt.Errorf("%s: this is not text, so it is no script; if it is a circuit, use \"read %[1]s\"", path)
	case len(content) > maxScriptBytes:
		return "", fmt.Errorf("%s: a script can have %d MB at most; split it", path, maxScriptBytes>>20)
	}
	return content, nil
}

// looksLikeCircuit tells circuits from scripts by their first word.
// It matters most for binary AIGER, whose files end in .aig as scripts do.
func looksLikeCircuit(content string) bool {
	for line := range strings.Lines(strings.TrimPrefix(content, "\uFEFF")) {
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		first, _, _ := strings.Cut(fields[0], "(")
		switch first {
		case "aig", "aag", ".model", ".inputs", ".i", "module", "INPUT", "INORDER":
			return true
		}
		break
	}
	return false
}

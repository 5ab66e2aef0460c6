package builtin

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"aigsh/shell/internal/core"
	"aigsh/shell/internal/flag"
)

var lsCmd = core.Command[[]string]{
	Name:    "ls",
	Summary: "list the files of a folder, or those that match a pattern",
	Details: `Folders end in a slash. At the prompt, a line that starts with ! goes to the system's
shell, and "COMMAND > FILE" puts the results in a file.`,
	Example: "gen adder 2; write adder.blif; ls; ls *.blif",
	Flags: func(paths *[]string) []flag.Flag {
		return []flag.Flag{flag.Arguments(paths, "PATH", "a folder, or a pattern such as *.blif").File().Optional()}
	},
	Run: func(_ context.Context, sh *core.Shell, paths []string) error {
		if len(paths) == 0 {
			paths = []string{"."}
		}
		for _, path := range paths {
			names, err := list(path)
			if err != nil {
				return err
			}
			for _, name := range names {
				sh.Printf("%s\n", printable(name))
			}
		}
		return nil
	},
}

// list returns what a folder holds, less its hidden files, or else the paths that match.
func list(path string) (names []string, err error) {
	info, err := os.Stat(path)
	switch {
	case err == nil && !info.IsDir():
		return []string{path}, nil
	case err == nil:
		entries, err := os.ReadDir(path)
		for _, entry := range entries {
			if name := entry.Name(); name[0] != '.' {
				names = append(names, name+slashIfFolder(filepath.Join(path, name)))
			}
		}
		return names, err
	}
	names, _ = filepath.Glob(path) // a broken pattern matches nothing
	if len(names) == 0 {
		return nil, fmt.Errorf(`ls: nothing matches %s; "ls" alone lists this folder`, path)
	}
	for i, name := range names {
		names[i] += slashIfFolder(name)
	}
	return names, nil
}

func slashIfFolder(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return "/"
	}
	return ""
}

// printable quotes a name that a terminal would take for an order.
func printable(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}

var cdCmd = core.Command[string]{
	Name:      "cd",
	Summary:   "go to another folder, and print its path",
	Example:   "cd .",
	Essential: true,
	Defaults:  "~/",
	Flags: func(path *string) []flag.Flag {
		return []flag.Flag{flag.FileArgument(path, "FOLDER", "where to go; by default, home").Optional()}
	},
	Run: func(_ context.Context, sh *core.Shell, path string) error {
		if path == "~" {
			path += "/"
		}
		if refusal, failed := errors.AsType[*fs.PathError](os.Chdir(flag.ExpandHome(path))); failed {
			return fmt.Errorf(`cd: %s: %w; "ls" lists what is here`, path, refusal.Err)
		}
		folder, err := os.Getwd()
		if err == nil {
			sh.Printf("%s\n", printable(folder))
		}
		return err
	},
}

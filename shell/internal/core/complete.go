package core

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/syntax"
)

// A Completer answers Tab from the declarations of the commands.
type Completer struct{ *Shell }

// Do returns what could follow line[:pos], and how much of the last word has been typed.
func (c Completer) Do(line []rune, pos int) (endings [][]rune, typed int) {
	words, quote := wordsBeforeCursor(string(line[:pos]))
	// Tab puts no name from a file or a folder where the system's shell would read it.
	if _, forSystem := systemCommand(string(line)); forSystem || words == nil {
		return nil, 0
	}
	partial := words[len(words)-1]
	for _, candidate := range c.candidates(words[:len(words)-1], partial) {
		ending, ok := strings.CutPrefix(candidate, partial)
		if !ok {
			continue
		}
		if quote == "" && strings.ContainsAny(ending, " ;>!") {
			ending = `"` + ending + `"`
		}
		if !strings.HasSuffix(candidate, "/") {
			ending += quote + " "
		}
		endings = append(endings, []rune(ending))
	}
	return endings, len([]rune(partial[strings.LastIndexByte(partial, '/')+1:]))
}

// wordsBeforeCursor returns the words of the last statement of line, of which
// the last may be empty, and the quote that is still open.
func wordsBeforeCursor(line string) (words []string, quote string) {
	const cursor = "\x00"
	for _, quote := range []string{"", `"`, "'"} {
		statements, fault := syntax.Parse(line + cursor + quote)
		if fault != nil || len(statements) == 0 {
			continue
		}
		words, _ = statements[len(statements)-1].Expand(nil)
		last, atCursor := strings.CutSuffix(words[len(words)-1], cursor)
		if !atCursor {
			break // it is in a comment
		}
		return append(words[:len(words)-1], last), quote
	}
	return nil, ""
}

// candidates returns words that could follow the given ones.
func (sh *Shell) candidates(words []string, partial string) []string {
	if len(words) == 0 {
		return sh.CommandNames()
	}
	e := sh.Catalog.ByName[words[0]]
	if last := words[len(words)-1]; e == nil || last == ">" || last == ">>" {
		return pathsLike(partial)
	}
	flags, _ := e.Prepare()
	f, nested := flag.Expected(flags, words[1:])
	switch {
	case nested != nil:
		return sh.candidates(nested, partial)
	case f == nil || f.IsPositional && strings.HasPrefix(partial, "-"):
		return flag.Names(flags)
	case f.IsFile:
		return pathsLike(partial)
	case f.Suggest != nil:
		return f.Suggest(sh)
	}
	return nil
}

// pathsLike lists the folder that partial points into. Folders end in a slash.
func pathsLike(partial string) []string {
	folder, start := filepath.Split(partial)
	entries, _ := os.ReadDir(filepath.Clean(flag.ExpandHome(folder))) // an unreadable folder offers nothing
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); !strings.HasPrefix(name, start) || start == "" && name[0] == '.' {
			continue
		}
		path := folder + entry.Name()
		if info, err := os.Stat(flag.ExpandHome(path)); err == nil && info.IsDir() {
			path += "/"
		}
		paths = append(paths, path)
	}
	slices.Sort(paths)
	return paths
}

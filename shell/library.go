package shell

import (
	"context"
	"fmt"
	"math"
	"strings"

	"aigsh/engine/cells"
	"aigsh/engine/cells/teaching"
	"aigsh/engine/format"
	"aigsh/shell/internal/phrase"
)

type readLibraryOptions struct {
	paths, forbidden []string
	merge, quiet     bool
}

var readLibraryCmd = command[readLibraryOptions]{
	name:    "read_library",
	aliases: []string{"read_lib", "read_genlib", "read_scl"},
	summary: "read a cell library: Liberty or genlib",
	details: `The content gives the format, and any file may be gzipped. Several files make one
library; of cells with the same name the first is kept. One line counts the cells, and
those that map will not use.`,
	example: "write_library cells.lib; read_library -X *_X8 cells.lib",
	flags: func(o *readLibraryOptions) []flag {
		return []flag{
			texts(&o.forbidden, "X", "never use the cells that match").called("PATTERN"),
			boolean(&o.merge, "m", "add to the library that was read before"),
			boolean(&o.quiet, "w", "leave out the line that counts the cells"),
			arguments(&o.paths, "FILE", "the library").file(),
		}
	},
	run: func(ctx context.Context, sh *Shell, o readLibraryOptions) error {
		var whole *cells.Library
		if o.merge {
			whole = sh.design.Library()
		}
		for _, path := range o.paths {
			part, err := format.ReadLibrary(ctx, path)
			if err != nil {
				return err
			}
			if part = part.Forbidding(o.forbidden); whole == nil {
				whole = part
				continue
			}
			if math.Abs(part.Volts-whole.Volts) > 1e-6 {
				sh.warnf("%s is for %g V, but power will be worked out at the first library's %g V", path, part.Volts, whole.Volts)
			}
			whole = whole.With(part)
		}
		sh.design = sh.design.WithLibrary(whole)
		if !o.quiet {
			sh.notef("%s", describeLibrary(whole, sh.design.Conditions().DontUse))
		}
		return nil
	},
}

func describeLibrary(lib *cells.Library, dontUse []string) string {
	var forbidden, tristate, opaque int
	for _, cell := range lib.Cells {
		switch {
		case cell.DontUse || cell.Matches(dontUse):
			forbidden++
		case cell.Kind == cells.Tristate:
			tristate++
		case cell.Kind == cells.Opaque:
			opaque++
		}
	}
	var skipped []string
	for _, group := range []struct {
		count int
		why   string
	}{{forbidden, "dont_use"}, {tristate, "tristate"}, {opaque, "of no known function"}, {lib.Repeated, "repeated"}} {
		if group.count > 0 {
			skipped = append(skipped, fmt.Sprintf("%d %s", group.count, group.why))
		}
	}
	line := fmt.Sprintf("library %s: %s at %g V", lib.Name, phrase.Counted(len(lib.Cells), "cell"), lib.Volts)
	if len(skipped) > 0 {
		line += "; not for mapping: " + strings.Join(skipped, ", ")
	}
	return line
}

// library returns the library that was read. Failing that, the teaching library takes its place.
func (sh *Shell) library() *cells.Library {
	if sh.design.Library() == nil {
		sh.notef("using the built-in teaching library; read_library reads a real one")
		sh.design = sh.design.WithLibrary(teaching.Library())
	}
	return sh.design.Library()
}

var writeLibraryCmd = command[fileOptions]{
	name:    "write_library",
	summary: "write the library, as Liberty (.lib) or genlib (.genlib)",
	details: `Liberty keeps all that aigsh uses. A genlib holds the gates of one output, each delay
table turned into a straight line at input_slew. Both honour dont_use.`,
	example: "write_library teaching.lib; write_library teaching.genlib",
	flags:   writeFlags,
	run: func(_ context.Context, sh *Shell, o fileOptions) error {
		conditions := sh.design.Conditions()
		leftOut, err := format.WriteLibrary(o.path, sh.library().Forbidding(conditions.DontUse), conditions.InputSlewNS)
		if err == nil && leftOut > 0 {
			sh.warnf("%s: left out %s; a genlib holds only usable gates of one output", o.path, phrase.Counted(leftOut, "cell"))
		}
		return err
	},
}

var writeSCLCmd = command[fileOptions]{
	name:    "write_scl",
	summary: "write the library as a cache, for read_scl",
	details: `Yosys asks for this once, and has the cache read for every module. The format is
aigsh's own, not ABC's.`,
	example: "write_scl cells.scl; read_scl cells.scl",
	flags:   writeFlags,
	run: func(_ context.Context, sh *Shell, o fileOptions) error {
		return format.WriteLibraryCache(o.path, sh.library())
	},
}

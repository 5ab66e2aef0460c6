package netlists

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"aigsh/engine/cells"
	"aigsh/engine/format"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/dontuse"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/pdk"
	"aigsh/shell/internal/phrase"
)

type readLibraryOptions struct {
	paths, forbidden    []string
	kit                 string
	merge, quiet, power bool
}

var readLibraryCmd = core.Command[readLibraryOptions]{
	Name:    "read_library",
	Aliases: []string{"read_lib", "read_genlib", "read_scl"},
	Summary: "read a cell library: Liberty or genlib",
	Details: `The content gives the format, and any file may be gzipped. Several files make one
library; of cells with the same name the first is kept. One line counts the cells, and
those that map will not use. For timing at one corner and power at another, read the first,
then the second with -power, and then the circuit.

-pdk takes the typical corner of a kit's usual library, less the cells on the kit's own lists.
It looks under PDK_ROOT, or else in ~/.ciel and ~/.volare. Any FILE is read after it.`,
	Example: "write_library cells.lib; read_library -X *_X8 cells.lib",
	Flags: func(o *readLibraryOptions) []flag.Flag {
		return []flag.Flag{
			flag.Texts(&o.forbidden, "X", "never use the cells that match, or that this file lists; !PATTERN allows them instead").Called("PATTERN"),
			flag.Text(&o.kit, "pdk", "start with the library of this kit, such as sky130A, gf180mcuD or ihp-sg13g2").Offering(func(flag.Session) []string { return pdk.Names() }),
			flag.Boolean(&o.merge, "m", "add to the library that was read before"),
			flag.Boolean(&o.power, "power", "take power from this corner, and timing from the library read before"),
			flag.Boolean(&o.quiet, "w", "leave out the line that counts the cells"),
			flag.Arguments(&o.paths, "FILE", "the library").File().Optional(),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o readLibraryOptions) error {
		if err := o.addKit(sh); err != nil {
			return fmt.Errorf("read_library: %w", err)
		}
		var whole *cells.Library
		conditions := sh.Design().Conditions()
		switch {
		case o.power && sh.Design().Library() == nil:
			return errors.New("read_library: -power adds to a library; first read the one for timing")
		case o.power && o.merge:
			whole = conditions.PowerLibrary
		case o.merge:
			whole = sh.Design().Library()
		default:
			conditions.PowerLibrary = nil
		}
		forbidden, err := dontuse.Expand(ctx, o.forbidden, nil)
		if err != nil {
			return err
		}
		for _, path := range o.paths {
			part, err := format.ReadLibrary(ctx, sh.BesideScript(path))
			if err != nil {
				return err
			}
			part = part.Forbidding(forbidden)
			if whole == nil {
				whole = part
				continue
			}
			if math.Abs(part.Volts-whole.Volts) > 1e-6 {
				sh.Warnf("%s is for %g V, but power will be worked out at the first library's %g V", path, part.Volts, whole.Volts)
			}
			whole = whole.With(part)
		}
		if o.power {
			return usePowerCorner(sh, whole, forbidden, o)
		}
		sh.SetDesign(sh.Design().WithLibrary(whole).WithConditions(conditions))
		if !o.quiet {
			sh.Notef("%s", describeLibrary(whole, sh.Design().Conditions().DontUse))
		}
		return nil
	},
}

// addKit puts the files of -pdk before the others.
func (o *readLibraryOptions) addKit(sh *core.Shell) error {
	if o.kit == "" && len(o.paths) == 0 {
		return errors.New("give the FILE of a library, or -pdk NAME")
	}
	if o.kit == "" {
		return nil
	}
	kit, err := pdk.Find(o.kit)
	if err != nil {
		return err
	}
	if kit.Forbidden == nil {
		sh.Warnf("%s has no list of forbidden cells under libs.tech; give one to -X, or layout may refuse the netlist", o.kit)
	}
	o.paths, o.forbidden = append([]string{kit.Liberty}, o.paths...), append(kit.Forbidden, o.forbidden...)
	return nil
}

func usePowerCorner(sh *core.Shell, corner *cells.Library, forbidden []string, o readLibraryOptions) error {
	timed, conditions := sh.Design().Library(), sh.Design().Conditions()
	powered, err := timed.PoweredBy(corner)
	if err != nil {
		return fmt.Errorf("%s: %w, unlike %s; give -power all the files of another corner of that library", strings.Join(o.paths, ", "), err, timed.Name)
	}
	conditions.PowerLibrary = corner
	sh.SetDesign(sh.Design().WithLibrary(powered.Forbidding(forbidden)).WithConditions(conditions))
	if !o.quiet {
		sh.Notef("power from %s at %g V, timing from %s", corner.Name, corner.Volts, timed.Name)
	}
	return nil
}

func describeLibrary(lib *cells.Library, dontUse []string) string {
	var forbidden, tristate, opaque int
	for _, cell := range lib.Cells {
		switch {
		case cell.IsForbidden(dontUse):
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

var writeLibraryCmd = core.Command[string]{
	Name:    "write_library",
	Summary: "write the library, as Liberty (.lib) or genlib (.genlib)",
	Details: `Liberty keeps all that aigsh uses. A genlib holds the gates of one output, each delay
table turned into a straight line at input_slew. Both honour dont_use.`,
	Example: "write_library teaching.lib; write_library teaching.genlib",
	Flags:   flag.OnlyFile("where to write"),
	Run: func(_ context.Context, sh *core.Shell, path string) error {
		conditions := sh.Design().Conditions()
		leftOut, err := format.WriteLibrary(path, sh.Library().Forbidding(conditions.DontUse), conditions.InputSlewNS)
		if err == nil && leftOut > 0 {
			sh.Warnf("%s: left out %s; a genlib holds only usable gates of one output", path, phrase.Counted(leftOut, "cell"))
		}
		return err
	},
}

var writeSCLCmd = core.Command[string]{
	Name:    "write_scl",
	Summary: "write the library as a cache, for read_scl",
	Details: `Yosys asks for this once, and has the cache read for every module. The format is
aigsh's own, not ABC's.`,
	Example: "write_scl cells.scl; read_scl cells.scl",
	Flags:   flag.OnlyFile("where to write"),
	Run: func(_ context.Context, sh *core.Shell, path string) error {
		return format.WriteLibraryCache(path, sh.Library())
	},
}

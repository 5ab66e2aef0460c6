// Package picture delivers what a command has drawn.
package picture

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"aigsh/internal/files"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/desktop"
	"aigsh/shell/internal/flag"
)

const defaultFile = "show.svg"

// Details is what help says of a command that calls Save.
const Details = "With no file it writes " + defaultFile + ", and at the prompt opens it on your desktop."

// IsDot reports whether a file is named as one for Graphviz.
func IsDot(file string) bool {
	extension := strings.ToLower(filepath.Ext(file))
	return extension == ".dot" || extension == ".gv"
}

// IsName reports whether a file is named as a picture.
func IsName(file string) bool { return IsDot(file) || strings.EqualFold(filepath.Ext(file), ".svg") }

// SVGArgument declares the file of a picture that Graphviz cannot draw.
func SVGArgument(file *string) flag.Flag {
	return flag.FileArgument(file, "FILE", "where to write: .svg").Optional().Before(func(name string) error {
		if !IsName(name) || IsDot(name) {
			return fmt.Errorf("%s is no name for this picture; end it in .svg", name)
		}
		return nil
	})
}

// SplitFile takes the name of a picture, if any, from the end of a list of nodes.
func SplitFile(words []string) (nodes []string, file string) {
	if last := len(words) - 1; last >= 0 && IsName(words[last]) {
		return words[:last], words[last]
	}
	return words, ""
}

// Save writes a picture. If the user named no file, it says where it is, and shows it if it can.
func Save(ctx context.Context, sh *core.Shell, file, content string) error {
	err := files.SaveContext(ctx, cmp.Or(file, defaultFile), func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	})
	switch {
	case err != nil || file != "":
	case sh.Interactive && desktop.Open(defaultFile):
		sh.Printf("drew %s\n", defaultFile)
	default:
		sh.Printf("drew %s; open it in a browser\n", defaultFile)
	}
	return err
}

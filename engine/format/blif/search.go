package blif

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"aigsh/internal/files"
)

// mostSearched is how many files a design may be in.
const mostSearched = 1000

// A searched file holds more models.
type searched struct {
	path string
	info os.FileInfo
	line int // of the .search that names it
}

// search notes the file of a .search, unless it has been named before. It looks
// beside the file that names it, and then in the current folder, as SIS does.
func (p *parser) search(args []string) {
	if len(args) != 1 {
		p.d.Failf(".search takes the name of one file")
		return
	}
	from, _ := p.d.Place(p.line)
	for _, path := range []string{filepath.Join(filepath.Dir(from), args[0]), args[0]} {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		own, _ := os.Stat(p.d.File) // nil for text that is in no file
		isKnown := os.SameFile(own, info) || slices.ContainsFunc(p.searched, func(s searched) bool { return os.SameFile(s.info, info) })
		if !isKnown {
			p.searched = append(p.searched, searched{path, info, p.line})
		}
		if len(p.searched) > mostSearched {
			p.d.Failf(".search names more than %d files; join some of them", mostSearched)
		}
		return
	}
	p.d.Failf("cannot find %s, which .search names; put it beside this file", args[0])
}

// open goes on with a searched file, from its first line.
func (p *parser) open(file searched) {
	content, err := files.LoadText(context.Background(), file.path)
	if err != nil {
		p.d.Line = file.line
		p.d.Failf("%v", err)
	}
	p.rest, p.model, p.table, p.latest = content, nil, nil, nil
	p.d.Jump(p.lines+1, file.path, 1)
}

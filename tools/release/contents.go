package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"runtime/debug"
	"strings"
)

// A file is a member of an archive.
type file struct {
	name      string
	data      []byte
	isProgram bool
}

// gatherDocuments returns what every archive takes from the repository.
func gatherDocuments(repository fs.FS) (documents []file, err error) {
	for _, group := range []struct{ pattern, folder string }{
		{"README.md", ""}, {"LICENSE", ""}, {"docs/*.*", "docs"}, {"examples/*.*", "examples"},
		{"shell/internal/program/completion/*", "completion"},
	} {
		found, err := gather(repository, group.pattern, group.folder)
		if err != nil {
			return nil, err
		}
		documents = append(documents, found...)
	}
	return documents, nil
}

// gatherLicences returns the licences of Go's library and of these modules.
func gatherLicences(modules []*debug.Module) (licences []file, err error) {
	add := func(name string, findFolder ...string) error {
		folder, err := exec.Command("go", findFolder...).Output()
		if err != nil {
			return fmt.Errorf("finding %s: %w", name, err)
		}
		found, err := gather(os.DirFS(strings.TrimSpace(string(folder))), "LICEN[CS]E*", path.Join("licenses", name))
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		licences = append(licences, found...)
		return nil
	}
	for _, module := range modules {
		if err := add(module.Path, "list", "-m", "-f", "{{.Dir}}", module.Path); err != nil {
			return nil, err
		}
	}
	err = add("go", "env", "GOROOT")
	return licences, err
}

// gather reads the files that match a pattern, of which there must be some, for a folder of the archive.
func gather(from fs.FS, pattern, folder string) (found []file, err error) {
	names, _ := fs.Glob(from, pattern) // only a bad pattern fails, and it matches nothing
	if len(names) == 0 {
		return nil, fmt.Errorf("there is no %s", pattern)
	}
	for _, name := range names {
		data, err := fs.ReadFile(from, name)
		if err != nil {
			return nil, err
		}
		found = append(found, file{name: path.Join(folder, path.Base(name)), data: data})
	}
	return found, nil
}

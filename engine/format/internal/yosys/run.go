package yosys

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"aigsh/engine/cells"
	"aigsh/engine/format/internal/rtl"
	"aigsh/engine/ports"
	"aigsh/internal/files"
)

// Program returns the path of Yosys, or "" if it is not installed.
func Program() string {
	path, err := exec.LookPath("yosys")
	if err != nil {
		return ""
	}
	return path
}

// Failure wraps what Yosys says is wrong with a design.
type Failure struct{ error }

func (f Failure) Unwrap() error { return f.error }

// steps follows elaboration. The mark must be set before any pass can move a register to an alias.
const steps = `proc
setattr -set ` + registerAttribute + ` 1 t:$*dff* t:$*dlatch* %u %co:+[Q] w:* %i
memory_collect
`

// A job is a folder in which Yosys finds all that it needs under plain names. Its
// scripts have no safe quoting, so no text of the user's is ever put in one.
type job struct {
	ctx    context.Context
	design *rtl.Design
	folder string
	err    error

	sources, includes []string
	links             map[string]string
	renamed           []string // pairs of a path in the folder, and what the user calls it
}

// Elaborate reads a design through Yosys, which must be installed.
func Elaborate(ctx context.Context, design *rtl.Design, lib *cells.Library) (_ ports.Circuit, _ Warnings, notes []string, _ error) {
	if design.Top != "" && !canSpell(design.Top) {
		return nil, nil, nil, fmt.Errorf("no module can be called %q; check -top", design.Top)
	}
	folder, err := os.MkdirTemp("", "aigsh")
	if err != nil {
		return nil, nil, nil, fmt.Errorf("cannot make a folder for Yosys: %w; set TMPDIR to one that can be written", err)
	}
	defer os.RemoveAll(folder)
	folder = filepath.ToSlash(folder)
	if !plainFolder.MatchString(folder) {
		return nil, nil, nil, fmt.Errorf("a script for Yosys cannot name the folder %q; set TMPDIR, or on Windows TMP, to one with no blanks or punctuation", filepath.Dir(folder))
	}
	j := &job{ctx: ctx, design: design, folder: folder, links: map[string]string{}}
	j.gather()
	result, err := j.elaborate(design.Top, lib)
	if err == nil && design.Top == "" && len(design.Parameters) > 0 {
		result, err = j.elaborate(sourceName(result.top), lib)
	}
	if err != nil {
		return nil, nil, nil, err
	}
	circuit, notes, err := result.doc.read(result.top, design.Files[0].Name, j.userPaths(), lib)
	return circuit, result.warnings, notes, err
}

var (
	plainPath   = regexp.MustCompile(`^[\w./][\w./-]*$`)
	plainFolder = regexp.MustCompile(`^[\pL\pN_./][\pL\pM\pN_./:~+@-]*$`) // C:/Users/ADMINI~1, say
)

// gather links the folders of the files, so that what they include or load is found as usual.
// Only a file whose name or bytes would trouble Yosys is copied.
func (j *job) gather() {
	for i, file := range j.design.Files {
		folder, base := j.link(filepath.Dir(file.Name)), filepath.Base(file.Name)
		if plainPath.MatchString(base) && isOnDisk(file) {
			j.sources = append(j.sources, folder+"/"+base)
			continue
		}
		j.sources = append(j.sources, j.write("copy"+strconv.Itoa(i)+".v", file.Text, file.Name))
		j.includes = append(j.includes, "-I"+folder)
	}
	for _, folder := range j.design.Includes {
		j.includes = append(j.includes, "-I"+j.link(folder))
	}
}

func isOnDisk(file rtl.File) bool {
	info, err := os.Stat(file.Name)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, err := os.ReadFile(file.Name)
	return err == nil && string(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))) == file.Text
}

func (j *job) link(folder string) string {
	if j.links[folder] == "" {
		link := j.folder + "/folder" + strconv.Itoa(len(j.links))
		target, err := filepath.Abs(folder)
		j.err = cmp.Or(j.err, err, os.Symlink(target, link))
		j.links[folder] = link
		j.renamed = append(j.renamed, link+"/", strings.TrimPrefix(filepath.Clean(folder)+"/", "./"))
	}
	return j.links[folder]
}

func (j *job) write(name, content, called string) string {
	path := j.folder + "/" + name
	j.err = cmp.Or(j.err, os.WriteFile(path, []byte(content), 0o600))
	j.renamed = append(j.renamed, path, called)
	here, _ := os.Getwd()
	if relative, err := filepath.Rel(here, path); err == nil { // as slang has it
		j.renamed = append(j.renamed, relative, called)
	}
	return path
}

func (j *job) userPaths() *strings.Replacer { return strings.NewReplacer(j.renamed...) }

// A result is what one run of Yosys gave.
type result struct {
	doc      *document
	top      string
	warnings Warnings
}

// The front ends are tried in turn: SystemVerilog, then plain Verilog, in which "logic" and "bit" are names like any
// other, and then slang, which knows all of SystemVerilog but is not in every Yosys.
const (
	systemVerilog = "read_verilog -defer -sv "
	plainVerilog  = "read_verilog -defer "
	slang         = "read_slang --single-unit --best-effort-hierarchy --ignore-timing --ignore-assertions --allow-use-before-declare "
)

func (j *job) elaborate(top string, lib *cells.Library) (*result, error) {
	sources, choice, slangChoice := slices.Concat([]string{j.write("macros.v", declareMacros(j.design), "-D")}, j.sources), "-auto-top", ""
	if top != "" {
		sources = append(sources, j.write("top.v", declareWrapper(j.design, top), "-top"))
		choice, slangChoice = "-top "+wrapperName, "--top "+wrapperName+" "
	}
	declared := "read_verilog -sv -lib " + j.write("cells.v", declareCells(lib, top), "the library") + "\n"
	rest := strings.Join(slices.Concat(j.includes, sources), " ") + "\nhierarchy -purge_lib " + choice + "\n" + steps
	found, err := j.run(declared + systemVerilog + rest)
	_, refused := errors.AsType[Failure](err)
	isUnparsed := refused && strings.Contains(err.Error(), "syntax error")
	if isUnparsed {
		if plain, plainErr := j.run(declared + plainVerilog + rest); plainErr == nil {
			found, err = plain, nil
		}
	}
	if refused && err != nil && (isUnparsed || slices.ContainsFunc(j.design.Files, isSystemVerilog)) {
		full, fullErr := j.run(declared + slang + slangChoice + rest)
		if fullErr == nil || isUnparsed && !strings.Contains(fullErr.Error(), "No such command") {
			found, err = full, fullErr
		}
	}
	if err != nil {
		return nil, cmp.Or(j.ctx.Err(), err)
	}
	found.top = found.doc.top("")
	if wrapper := found.doc.Modules[wrapperName]; top != "" && wrapper != nil && len(wrapper.Cells) == 1 {
		found.top = wrapper.Cells[0].value.Type
	}
	if found.doc.Modules[found.top] == nil {
		return nil, fmt.Errorf("no file has a module %s; check -top", top)
	}
	return found, nil
}

func isSystemVerilog(file rtl.File) bool { return files.Extension(file.Name) == ".sv" }

func (j *job) run(script string) (*result, error) {
	output, fullLog := j.folder+"/design.json", j.folder+"/log"
	command := exec.CommandContext(j.ctx, Program(), "-q", "-l", fullLog, "-s", j.write("script.ys", script+"write_json "+output+"\n", "its script"))
	if j.err != nil {
		return nil, fmt.Errorf("cannot prepare the files for Yosys: %w", j.err)
	}
	command.WaitDelay = time.Second // yosys may be a script, whose children hold the pipe
	said, err := command.CombinedOutput()
	if j.ctx.Err() != nil {
		return nil, j.ctx.Err()
	}
	if err != nil {
		logged, _ := os.ReadFile(fullLog) // without it there is still what was said
		return nil, Failure{j.explain(string(logged)+string(said), err)}
	}
	content, err := files.LoadText(j.ctx, output)
	if err != nil {
		return nil, err
	}
	doc, err := parse(j.design.Files[0].Name, content)
	return &result{doc: doc, warnings: warningsIn(j.userPaths().Replace(string(said)))}, err
}

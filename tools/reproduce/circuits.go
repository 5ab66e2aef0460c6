package main

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"aigsh/engine"
	"aigsh/engine/convert"
	"aigsh/engine/format"
	"aigsh/engine/ports"
	"aigsh/shell"
)

// findCircuits returns the path of each circuit below folder, by its name.
func findCircuits(folder string) (map[string]string, error) {
	paths := map[string]string{}
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name, extension, _ := strings.Cut(strings.ToLower(entry.Name()), ".")
		isCircuit := slices.Contains([]string{"blif", "pla", "aig", "bench"}, extension)
		if isCircuit && (paths[name] == "" || extension == "blif") {
			paths[name] = path
		}
		return nil
	})
	return paths, err
}

// tableOf returns, as a PLA, a circuit that the thesis built from a table of its own, or
// "" if name is no such circuit. Its ROMs are not published, so these hold random words.
func tableOf(name string) string {
	var m, n int
	is := func(pattern string) bool {
		_, err := fmt.Sscanf(name, pattern, &m, &n)
		return err == nil
	}
	switch {
	case is("rom_i%d_o%d"):
		words := rand.NewPCG(uint64(m), uint64(n))
		return tabulate(m, 0, n, func(_, _ uint64) uint64 { return words.Uint64() })
	case is("multiplier_%dx%d"):
		return tabulate(m, n, m+n, func(a, b uint64) uint64 { return a * b })
	case is("adder_%dx%d"):
		return tabulate(m, n, max(m, n)+1, func(a, b uint64) uint64 { return a + b })
	}
	return ""
}

func tabulate(aBits, bBits, outputs int, function func(a, b uint64) uint64) string {
	var pla strings.Builder
	writeBits := func(value uint64, bits int) {
		for i := range bits {
			fmt.Fprint(&pla, value>>i&1)
		}
	}
	fmt.Fprintf(&pla, ".i %d\n.o %d\n.ilb", aBits+bBits, outputs)
	for i := range aBits {
		fmt.Fprintf(&pla, " a[%d]", i)
	}
	for i := range bBits {
		fmt.Fprintf(&pla, " b[%d]", i)
	}
	for row := range uint64(1) << (aBits + bBits) {
		pla.WriteString("\n")
		writeBits(row, aBits+bBits)
		pla.WriteString(" ")
		writeBits(function(row%(1<<aBits), row>>aBits), outputs)
	}
	return pla.String() + "\n.e\n"
}

// A bench has the circuits, and the tools that ready them.
type bench struct {
	paths   map[string]string // by name
	scratch string            // a folder
	abc     string            // the program
	effort  float64           // of the default search
}

// has reports whether a circuit was found, or could be made.
func (b *bench) has(name string) (bool, error) {
	if pla := tableOf(name); pla != "" && b.paths[name] == "" {
		b.paths[name] = filepath.Join(b.scratch, name+".pla")
		return true, os.WriteFile(b.paths[name], []byte(pla), 0o666)
	}
	return b.paths[name] != "", nil
}

// abcResyn is what ABC's abc.rc calls resyn.
const abcResyn = "balance; rewrite; rewrite -z; balance; rewrite -z; balance"

// start returns the file of a circuit after resyn, ours or ABC's, and with its latches cut open into ports.
func (b *bench) start(ctx context.Context, name string, ownResyn bool) (string, error) {
	path := filepath.Join(b.scratch, fmt.Sprintf("%s-%t.aig", name, ownResyn))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	source, passes := b.paths[name], "resyn"
	if !ownResyn {
		script := fmt.Sprintf(`read "%s"; strash; %s; write_aiger -s "%s"`, source, abcResyn, path)
		if output, err := exec.CommandContext(ctx, b.abc, "-q", script).CombinedOutput(); err != nil {
			return "", fmt.Errorf("%w; -abc names ABC's program\n%s", err, output)
		}
		source, passes = path, ""
	}
	design, err := run(ctx, source, passes)
	if err != nil {
		return "", err
	}
	net := convert.ToAIG(design.Circuit())
	if len(net.Latches) > 0 {
		net = net.WithBoundary(ports.Anonymous(net.NumSources(), net.NumSinks()))
	}
	_, err = format.Write(path, format.Auto, net)
	return path, err
}

// run reads a circuit, and proves each pass that the commands make.
func run(ctx context.Context, path, commands string) (*engine.Design, error) {
	sh := shell.New(io.Discard, io.Discard)
	if err := sh.RunCommand(ctx, "read", path); err != nil {
		return nil, err
	}
	err := sh.Run(ctx, "set verify on; "+commands)
	return sh.Design(), err
}

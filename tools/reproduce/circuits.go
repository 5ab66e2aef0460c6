package main

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/generate"
)

// findCircuits returns the path of each circuit below folder, by its name.
func findCircuits(folder string) (map[string]string, error) {
	paths := map[string]string{}
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		name, extension, _ := strings.Cut(strings.ToLower(entry.Name()), ".")
		isCircuit := slices.Contains([]string{"blif", "pla", "aig", "bench"}, strings.TrimSuffix(extension, ".gz"))
		if isCircuit && (paths[name] == "" || extension == "blif") {
			paths[name] = path
		}
		return nil
	})
	return paths, err
}

// made returns a circuit that the thesis made for itself, or nil if name is no
// such circuit. Its tables are not published, so these hold random words.
func made(name string) *aig.Network {
	var inputs, outputs int
	if _, err := fmt.Sscanf(name, "rom_i%d_o%d", &inputs, &outputs); err == nil {
		return generate.ROM(inputs, outputs, 1)
	}
	switch name {
	case "adder_5":
		return generate.Adder(5)
	case "multiplier_6x4":
		return withoutLastInputs(generate.Multiplier(6), 2)
	}
	return nil
}

// withoutLastInputs ties that many inputs to 0.
func withoutLastInputs(net *aig.Network, count int) *aig.Network {
	boundary := net.Boundary.Clone()
	boundary.Inputs, boundary.Buses = boundary.Inputs[:len(boundary.Inputs)-count], nil
	b := aig.NewBuilder(len(boundary.Inputs), net.NumAnds())
	moved := b.Import(net, append(b.Sources(), make([]aig.Lit, count)...))
	return b.Finish(boundary, aig.MapAll(net.Sinks(), moved))
}

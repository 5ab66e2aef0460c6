package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"aigsh/engine"
	"aigsh/engine/format"
	"aigsh/shell"
)

// reproduce runs the experiments on the circuits below folder.
func reproduce(ctx context.Context, w io.Writer, folder string, effort float64, experiments []experiment) error {
	paths, err := findCircuits(folder)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "reproduce")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	for _, e := range experiments {
		for _, t := range e.trials {
			if net := made(t.circuit); net != nil && paths[t.circuit] == "" {
				paths[t.circuit] = filepath.Join(scratch, t.circuit+".aig")
				if _, err := format.Write(paths[t.circuit], format.Auto, net); err != nil {
					return err
				}
			}
		}
		if err := e.print(ctx, w, paths, effort); err != nil {
			return err
		}
	}
	return nil
}

func (e experiment) print(ctx context.Context, w io.Writer, paths map[string]string, effort float64) error {
	header := []string{"circuit", "published", "method, their measure", "method", "default"}
	if e.theirs == nil {
		header = append(header[:2], header[3:]...)
	}
	fmt.Fprintf(w, "### %s\n\n`%s` and `%s`\n\n| %s |\n|---%s|\n",
		e.title, e.published, e.modern, strings.Join(header, " | "), strings.Repeat("|--:", len(header)-1))
	var missing []string
	sums := make([]float64, len(header)-1)
	for _, t := range e.trials {
		if paths[t.circuit] == "" {
			missing = append(missing, t.circuit)
			continue
		}
		changes, err := e.run(ctx, t, paths[t.circuit], effort)
		if err != nil {
			return fmt.Errorf("%s: %w", t.circuit, err)
		}
		printRow(w, t.circuit, changes, 1)
		for i, change := range changes {
			sums[i] += change
		}
	}
	if found := len(e.trials) - len(missing); found > 0 {
		printRow(w, "**mean**", sums, found)
	}
	if len(missing) > 0 {
		fmt.Fprintf(w, "\nNot found: %s.\n", strings.Join(missing, ", "))
	}
	fmt.Fprintln(w)
	return nil
}

func printRow(w io.Writer, name string, changes []float64, divisor int) {
	fmt.Fprintf(w, "| %s |", name)
	for _, change := range changes {
		fmt.Fprintf(w, " %.1f%% |", change/float64(divisor))
	}
	fmt.Fprintln(w)
}

// run returns the changes of one row, in percent. Each result is proved.
func (e experiment) run(ctx context.Context, t trial, path string, effort float64) ([]float64, error) {
	var designs []*engine.Design
	for _, commands := range []string{"", e.published, fmt.Sprintf("%s -effort %g", e.modern, effort)} {
		sh := shell.New(io.Discard, io.Discard)
		if err := sh.RunCommand(ctx, "read", path); err != nil {
			return nil, err
		}
		if err := sh.Run(ctx, t.setUp+"; resyn; set verify on; "+commands); err != nil {
			return nil, err
		}
		designs = append(designs, sh.Design())
	}
	changes := []float64{t.change}
	for i, measure := range []figure{e.theirs, e.ours, e.ours} {
		if measure == nil {
			continue
		}
		before, err := measure(ctx, designs[0])
		if err != nil {
			return nil, err
		}
		after, err := measure(ctx, designs[max(1, i)])
		if err != nil {
			return nil, err
		}
		changes = append(changes, 100*(after-before)/before)
	}
	return changes, nil
}

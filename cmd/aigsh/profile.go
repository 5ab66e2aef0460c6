package main

import (
	"fmt"
	"os"
	"runtime/pprof"
)

// startProfile records a CPU profile in the file that AIGSH_CPU_PROFILE names, if any.
func startProfile() (stop func()) {
	path := os.Getenv("AIGSH_CPU_PROFILE")
	if path == "" {
		return func() {}
	}
	file, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "aigsh: no profile: %v\n", err)
		return func() {}
	}
	return func() {
		pprof.StopCPUProfile()
		file.Close()
	}
}

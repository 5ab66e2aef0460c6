// Package desktop starts the user's own programs: the viewer for a file, and the system's shell.
package desktop

import (
	"os"
	"os/exec"
	"runtime"
)

// Open starts a viewer for path and does not wait for it. It reports
// whether there is a desktop, with a way to start one.
func Open(path string) bool {
	var viewer *exec.Cmd
	switch {
	case runtime.GOOS == "darwin":
		viewer = exec.Command("open", path)
	case runtime.GOOS == "windows":
		viewer = exec.Command("explorer", path)
	case os.Getenv("DISPLAY") != "" || os.Getenv("WAYLAND_DISPLAY") != "":
		viewer = exec.Command("xdg-open", path)
	default:
		return false
	}
	if viewer.Start() != nil {
		return false
	}
	go viewer.Wait()
	return true
}

// RunShell has the system's shell run a line on the terminal, and waits for it.
func RunShell(line string) error {
	shell := systemShell(line)
	shell.Stdin, shell.Stdout, shell.Stderr = os.Stdin, os.Stdout, os.Stderr
	return shell.Run()
}

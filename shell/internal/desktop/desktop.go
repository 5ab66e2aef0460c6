// Package desktop shows a file in the program that the user's desktop has for it.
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

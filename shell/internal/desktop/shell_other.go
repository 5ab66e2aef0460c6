//go:build !windows

package desktop

import (
	"cmp"
	"os"
	"os/exec"
)

func systemShell(line string) *exec.Cmd {
	return exec.Command(cmp.Or(os.Getenv("SHELL"), "sh"), "-c", line)
}

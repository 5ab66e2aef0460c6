package desktop

import (
	"os/exec"
	"syscall"
)

// systemShell spells the whole command line itself, as cmd does not read the backslashes with which Go escapes quotes.
func systemShell(line string) *exec.Cmd {
	shell := exec.Command("cmd")
	shell.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return shell
}

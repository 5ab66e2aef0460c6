//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
)

// A terminal is the program at its prompt, on a pseudo-terminal.
type terminal struct {
	t       *testing.T
	program *exec.Cmd
	tty     *os.File
	chunks  chan string
	unread  string
}

func openTerminal(t *testing.T, home string, env ...string) *terminal {
	term := startOnTerminal(t, home, nil, env...)
	term.expect(`"tutorial"`)
	term.expect("aigsh> ")
	return term
}

func startOnTerminal(t *testing.T, home string, args []string, env ...string) *terminal {
	program := exec.CommandContext(t.Context(), "aigsh", args...)
	program.Dir = home
	program.Env = append(append(os.Environ(), "HOME="+home, "TERM=xterm", "NO_COLOR="), env...)
	tty, err := pty.StartWithSize(program, &pty.Winsize{Rows: 40, Cols: 120})
	if err != nil {
		t.Skipf("no pseudo-terminal: %v", err)
	}
	t.Cleanup(func() { tty.Close() })
	term := &terminal{t: t, program: program, tty: tty, chunks: make(chan string, 1<<12)}
	go func() {
		defer close(term.chunks)
		buffer := make([]byte, 1<<12)
		for n, err := tty.Read(buffer); err == nil; n, err = tty.Read(buffer) {
			term.chunks <- string(buffer[:n])
		}
	}()
	return term
}

func (term *terminal) press(keys string) {
	if _, err := term.tty.WriteString(keys); err != nil {
		term.t.Fatal(err)
	}
}

// expect waits for want, and returns all that came before it.
func (term *terminal) expect(want string) string {
	term.t.Helper()
	hung := time.After(2 * time.Minute)
	for {
		if before, after, found := strings.Cut(term.unread, want); found {
			term.unread = after
			return before
		}
		select {
		case chunk, open := <-term.chunks:
			if !open {
				term.t.Fatalf("the program ended without %q, after %q", want, term.unread)
			}
			term.unread += chunk
		case <-hung:
			term.t.Fatalf("no %q in %q", want, term.unread)
		}
	}
}

// ask types keys, and waits for the answer and the next prompt.
func (term *terminal) ask(keys, answer string) string {
	term.t.Helper()
	term.press(keys)
	return term.expect(answer) + term.expect("aigsh> ")
}

func (term *terminal) quit() {
	term.t.Helper()
	term.press("quit\r")
	if err := term.program.Wait(); err != nil {
		term.t.Errorf("quit: %v", err)
	}
}

func TestPromptCompletesRemembersAndSurvivesErrors(t *testing.T) {
	home := t.TempDir()
	if err := os.WriteFile(filepath.Join(home, "wide adder.aig"), []byte("gen adder 12\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	term := openTerminal(t, home)
	term.ask("stash\r", "did you mean strash?")
	term.ask("half a line\x03", "^C")
	term.ask("sourc\twi\t; print_stat\t-j\t\r", `"name":"adder12"`)
	term.ask("gen mul\t3; ps\r", "multiplier3 (aig)")
	term.quit()

	term = openTerminal(t, home)
	const up = "\x1b[A"
	term.ask(up+up+"\r", "multiplier3 (aig)")
	term.ask("history\r", "1  stash")
	term.quit()
}

func TestColourIsForTerminalsThatWantIt(t *testing.T) {
	const red = "\x1b[31m"
	for setting, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false} {
		term := openTerminal(t, t.TempDir(), setting)
		if got := strings.Contains(term.ask("strash\r", "no circuit"), red); got != want {
			t.Errorf("with %s, colour is %v", setting, got)
		}
		term.quit()
	}
}

func TestCtrlCAtThePromptKeepsTheBestSoFar(t *testing.T) {
	term := openTerminal(t, t.TempDir())
	term.press("gen multiplier 4; repeat 1000000 opt-p -effort 0; echo rest of the line\r")
	term.expect("  best ")
	if said := term.ask("\x03", "the best that repeat had reached"); strings.Contains(said, "rest of the line") {
		t.Errorf("the line went on: %q", said)
	}
	term.ask("cec\r", "Networks are equivalent")
	term.quit()
}

func TestCtrlCInAProofLetsAScriptWrite(t *testing.T) {
	// The proof stays at the opening of a pipe that nobody writes, where no context reaches.
	folder := t.TempDir()
	if err := unix.Mkfifo(filepath.Join(folder, "pipe"), 0o666); err != nil {
		t.Skip(err)
	}
	term := startOnTerminal(t, folder, []string{"-c", "gen adder 4; resyn2; cec pipe; write out.v"})
	term.expect("aigsh> cec pipe")
	term.press("\x03")
	term.expect("cec has proved nothing")
	term.expect("out.v is NOT proved")
	if err := term.program.Wait(); term.program.ProcessState.ExitCode() != 130 {
		t.Errorf("ended with %v", err)
	}
	if _, err := os.Stat(filepath.Join(folder, "out.v")); err != nil {
		t.Error(err)
	}
}

func TestOnlyTypedLinesReachFilesAndTheSystem(t *testing.T) {
	home := t.TempDir()
	if err := os.WriteFile(filepath.Join(home, "old.aig"), []byte("echo 2 > 1\n!touch made\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	term := openTerminal(t, home, "SHELL=/bin/sh")
	term.ask("source old.aig\r", "2 > 1")
	term.ask("!mkdir sub; echo $((6*7)) ol\t\r", "42 ol\r\n")
	term.ask("!exit 3\r", "exit status 3")
	term.ask("cd su\t; gen adder 2; ps > 'my stats'; echo a '>' b >>my\" stats\"; ls ..\r", "old.aig\r\nsub/")
	term.ask("read nothing.v > 'my stats'\r", "error:")
	term.ask("ps > a b\r", "between a command and one file")
	term.ask("echo kept$ > no/folder\r", "kept$\r\n")
	term.quit()
	stats, _ := os.ReadFile(filepath.Join(home, "sub", "my stats"))
	if _, err := os.Stat(filepath.Join(home, "made")); err == nil || !strings.HasPrefix(string(stats), "adder2") || !strings.HasSuffix(string(stats), "\na > b\n") {
		t.Errorf("a script has reached the system's shell, or the file holds %q", stats)
	}
}

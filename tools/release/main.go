// Release builds the archives that users download. Run it in the repository's root:
//
//	go run ./tools/release [-o FOLDER] [OS/ARCH...]
//
// Each holds the program, the manual, the examples, the shells' completion and the
// licences of all that is linked in.
package main

import (
	"bytes"
	"crypto/sha256"
	"debug/buildinfo"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	folder := flag.String("o", "dist", "the folder for the archives")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*folder, targets); err != nil {
		log.Fatal(err)
	}
}

func release(folder string, targets []string) error {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("%q is no target; choose from %s", target, strings.Join(allTargets, ", "))
		}
	}
	documents, err := gatherDocuments(os.DirFS("."))
	if err != nil {
		return fmt.Errorf("%w; run this in the repository's root", err)
	}
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		name, archive, err := archiveFor(target, documents)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		if err := os.WriteFile(filepath.Join(folder, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Println(filepath.Join(folder, name))
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums.Bytes(), 0o644)
}

func archiveFor(target string, documents []file) (name string, archive []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	program, pack, extension := file{name: "aigsh", isProgram: true}, packTar, ".tar.gz"
	if system == "windows" {
		program.name, pack, extension = "aigsh.exe", packZip, ".zip"
	}
	program.data, err = compile(system, processor)
	if err != nil {
		return "", nil, err
	}
	info, err := buildinfo.Read(bytes.NewReader(program.data))
	if err != nil {
		return "", nil, err
	}
	licences, err := gatherLicences(info.Deps)
	if err != nil {
		return "", nil, err
	}
	name = strings.Join([]string{"aigsh", strings.Trim(info.Main.Version, "()"), system, processor}, "-")
	archive, err = pack(name, slices.Concat([]file{program}, documents, licences))
	return name + extension, archive, err
}

func compile(system, processor string) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "aigsh-release")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	program := filepath.Join(scratch, "aigsh")
	build := exec.Command("go", "build", "-trimpath", "-ldflags=-s -w", "-o", program, "./cmd/aigsh")
	// The oldest processors of each kind: the program finds wider instructions when it runs.
	build.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "GOAMD64=v1", "GOARM64=v8.0", "CGO_ENABLED=0")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return nil, err
	}
	return os.ReadFile(program)
}

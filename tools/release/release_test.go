package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestArchivesHoldWhatTheReadmeNames(t *testing.T) {
	documents, err := gatherDocuments(os.DirFS("../.."))
	if err != nil {
		t.Fatal(err)
	}
	packed, err := packZip("top", documents)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		t.Fatal(err)
	}
	readme, err := fs.ReadFile(archive, "top/README.md")
	if err != nil {
		t.Fatal(err)
	}
	named := regexp.MustCompile(`\b(docs|examples)/[\w-]+(\.\w+)+`).FindAllString(string(readme), -1)
	for _, name := range slices.Concat(named, []string{"LICENSE", "completion/aigsh.bash", "completion/aigsh.ps1"}) {
		if _, err := fs.Stat(archive, "top/"+name); err != nil {
			t.Error(err)
		}
	}
}

func TestTheProgramCanBeRun(t *testing.T) {
	packed, err := packTar("top", []file{{name: "aigsh", data: []byte("code"), isProgram: true}})
	if err != nil {
		t.Fatal(err)
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	header, err := tar.NewReader(unzipped).Next()
	if err != nil || header.Name != "top/aigsh" || header.Mode != 0o755 || header.Size != 4 {
		t.Errorf("got %+v, %v", header, err)
	}
}

func TestAnUnknownTargetIsRefusedAtOnce(t *testing.T) {
	err := release(t.TempDir(), []string{"linux/amd64", "macos/arm64"})
	if err == nil || !strings.Contains(err.Error(), "darwin/arm64") {
		t.Errorf("got %v", err)
	}
}

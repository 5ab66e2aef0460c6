package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"aigsh/engine/activity"
	"aigsh/engine/format/act"
	"aigsh/engine/format/internal/text"
	"aigsh/engine/format/saif"
	"aigsh/engine/format/sdf"
	"aigsh/engine/format/tcl"
	"aigsh/engine/format/vcd"
	"aigsh/engine/netlist"
)

// ReadActivity reads a .act, VCD or SAIF file, which it tells apart by content.
func ReadActivity(ctx context.Context, path string, request activity.Request) (reading *activity.Reading, err error) {
	const sniffed = 4096
	err = stream(ctx, path, func(r io.Reader) error {
		in, err := text.Stream(r, sniffed)
		if err != nil {
			return text.Errorf(path, 0, "%v", err)
		}
		start, _ := in.Peek(sniffed) // an error comes again with the next read
		switch activityKind(path, start) {
		case ".vcd":
			reading, err = vcd.Read(path, in, request)
		case ".saif":
			reading, err = saif.Read(path, in, request)
		case ".fst", ".fsdb", ".lxt", ".ghw", ".wlf":
			err = text.Errorf(path, 0, "this is a binary waveform; convert it to VCD first, as with fst2vcd")
		default:
			var data []byte
			if data, err = io.ReadAll(in); err == nil {
				reading, err = act.Read(path, data, request)
			}
		}
		return err
	})
	return reading, err
}

func activityKind(path string, start []byte) string {
	switch start = bytes.TrimSpace(start); {
	case bytes.HasPrefix(start, []byte("$")) && bytes.Contains(start, []byte("$end")):
		return ".vcd"
	case bytes.Contains(start, []byte("(SAIFILE")):
		return ".saif"
	}
	return activityExtension(path)
}

func activityExtension(path string) string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
}

// WriteActivity writes the nets of a design as .act, .saif or .tcl, by the path's extension.
func WriteActivity(path, design string, nets []activity.Net, periodNs float64) error {
	switch activityExtension(path) {
	case ".act":
		return saveActivity(path, func(w io.Writer) error { return act.Write(w, nets) })
	case ".saif":
		return saveActivity(path, func(w io.Writer) error { return saif.Write(w, design, nets, periodNs) })
	case ".tcl":
		return saveActivity(path, func(w io.Writer) error { return tcl.Write(w, nets, periodNs) })
	}
	return fmt.Errorf("%s: cannot tell the format; end the name in .act, .saif or .tcl, or use sim to write a VCD", path)
}

// ReadDelays annotates a netlist from an SDF file.
func ReadDelays(ctx context.Context, path string, n *netlist.Netlist, corner sdf.Corner) (file *sdf.File, err error) {
	err = stream(ctx, path, func(r io.Reader) error {
		file, err = sdf.Read(path, r, n, corner)
		return err
	})
	return file, err
}

// stream reads a file of any size: read gets the content, unpacked if it is
// gzipped, until ctx ends.
func stream(ctx context.Context, path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in := bufio.NewReader(file)
	var content io.Reader = in
	if magic, _ := in.Peek(2); string(magic) == "\x1f\x8b" {
		if content, err = gzip.NewReader(in); err != nil {
			return text.Errorf(path, 0, "%v; the file is damaged", err)
		}
	}
	if err = read(interruptible{ctx, content}); ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

func saveActivity(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	return os.WriteFile(path, content.Bytes(), 0o666)
}

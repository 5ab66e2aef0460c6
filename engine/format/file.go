package format

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"aigsh/engine/format/internal/text"
)

// maxFileBytes bounds what Load holds in memory, after unpacking.
const maxFileBytes = 2 << 30

// Load returns the content of a file, unpacked if it is gzipped, whatever its name.
func Load(ctx context.Context, path string) ([]byte, error) {
	var content bytes.Buffer
	err := Stream(ctx, path, func(r io.Reader) error {
		tooLarge := text.Errorf(path, 0, "the content is past the limit of %d GiB; read it in parts", maxFileBytes>>30)
		if info, err := os.Stat(path); err == nil {
			if info.Size() > maxFileBytes {
				return tooLarge
			}
			content.Grow(int(info.Size()) + bytes.MinRead)
		}
		if _, err := content.ReadFrom(io.LimitReader(r, maxFileBytes+1)); err != nil {
			return text.Errorf(path, 0, "%v; the file is damaged or cut short", cause(err))
		}
		if content.Len() > maxFileBytes {
			return tooLarge
		}
		return nil
	})
	return content.Bytes(), err
}

// LoadText is Load for text. It returns UTF-8 with no byte-order mark, and plain line feeds.
func LoadText(ctx context.Context, path string) (string, error) {
	data, err := Load(ctx, path)
	return text.Clean(data), err
}

// Stream is Load for files of any size: read gets the content until ctx ends.
func Stream(ctx context.Context, path string, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return &fileError{"cannot read", path, cause(err)}
	}
	defer file.Close()
	in := bufio.NewReader(file)
	var content io.Reader = in
	magic, err := in.Peek(2)
	if err != nil && err != io.EOF {
		return &fileError{"cannot read", path, cause(err)}
	}
	if string(magic) == "\x1f\x8b" {
		if content, err = gzip.NewReader(in); err != nil {
			return text.Errorf(path, 0, "%v; the file is damaged or cut short", err)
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

// Save gives a file the content that write produces, gzipped if the name ends in
// .gz. An old file is replaced only once the new one is whole, and keeps its
// permissions. A device or a pipe is written directly.
func Save(path string, write func(io.Writer) error) error {
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		write = zipped(write)
	}
	var err error
	if old, missing := os.Stat(path); missing == nil && (!old.Mode().IsRegular() || isDescriptor(path)) {
		err = appendTo(path, write)
	} else {
		err = replace(path, old, write)
	}
	if cause(err) != err {
		return &fileError{"cannot write", path, cause(err)}
	}
	return err
}

func zipped(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		if err := write(packer); err != nil {
			return err
		}
		return packer.Close()
	}
}

// isDescriptor recognizes the names of open files, which may be redirected to regular ones.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/")
}

func appendTo(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return fill(file, write)
}

// replace writes beside path and then renames. Old is nil if there is no file yet.
func replace(path string, old fs.FileInfo, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if old != nil && old.Mode().Perm()&0o222 == 0 {
		return &fs.PathError{Err: fs.ErrPermission} // a rename would get past the protection
	}
	file, err := createBeside(path)
	if err != nil {
		return err
	}
	err = fill(file, write)
	if err == nil && old != nil {
		err = os.Chmod(file.Name(), old.Mode().Perm())
	}
	if err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		os.Remove(file.Name())
	}
	return err
}

// createBeside is os.CreateTemp, but with the permissions of an ordinary new file.
func createBeside(path string) (*os.File, error) {
	for attempt := os.Getpid(); ; attempt++ {
		name := filepath.Join(filepath.Dir(path), ".aigsh-"+strconv.Itoa(attempt)+".tmp")
		file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
	}
}

// fill writes a file and closes it.
func fill(file *os.File, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(file, 1<<16)
	err := write(out)
	if err == nil {
		err = out.Flush()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

// A fileError is a refusal by the operating system, under the name that the user gave.
type fileError struct {
	action, path string
	err          error
}

func (e *fileError) Error() string { return e.action + " " + e.path + ": " + e.err.Error() }
func (e *fileError) Unwrap() error { return e.err }

// cause strips the system call and the path from an error.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}

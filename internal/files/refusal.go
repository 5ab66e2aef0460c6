package files

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// A fileError is a refusal by the operating system, under the name that the user gave.
type fileError struct {
	action, path string
	err          error
}

func (e *fileError) Error() string {
	problem := e.err.Error() + "; check the path"
	switch {
	case errors.Is(e.err, fs.ErrNotExist):
		problem = "no such file or folder; check the path"
	case errors.Is(e.err, fs.ErrPermission):
		problem = "permission denied; check the rights to the file and its folder"
	case errors.Is(e.err, syscall.ENOSPC):
		problem = "the disk is full; make room, or write elsewhere"
	}
	return e.action + " " + e.path + ": " + problem
}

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

// Package files loads and saves the user's files, for the formats and the shell
// alike. It sees through gzip, and replaces a file only once the new one is whole.
package files

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"os"

	"github.com/klauspost/compress/gzip" // unpacks faster than the standard library

	"aigsh/internal/text"
)

// maxFileBytes bounds what Load holds in memory, after unpacking.
const maxFileBytes = 2 << 30

const gzipMagic = "\x1f\x8b"

// Load returns the content of a file, unpacked if it is gzipped, whatever its name.
func Load(ctx context.Context, path string) ([]byte, error) {
	var data []byte
	err := stream(ctx, path, func(r io.Reader, file *os.File, packed bool) error {
		tooLarge := text.Errorf(path, 0, "the content is past the limit of %d GiB; read it in parts", maxFileBytes>>30)
		var size int64
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxFileBytes {
				return tooLarge
			}
			if size = info.Size(); packed {
				size = unpackedSize(file, size)
			}
		}
		content := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		if _, err := content.ReadFrom(io.LimitReader(r, maxFileBytes+1)); err != nil {
			return text.Errorf(path, 0, "%v; the file is damaged or cut short", cause(err))
		}
		if content.Len() > maxFileBytes {
			return tooLarge
		}
		data = content.Bytes()
		return nil
	})
	return data, err
}

// unpackedSize guesses how long the content of a gzip file of that size is, since growing
// a buffer costs as much as unpacking. The file ends in the length of its last
// part, which may be damaged, so the claim is believed only up to a usual ratio.
func unpackedSize(file *os.File, size int64) int64 {
	const usualRatio = 32
	var tail [4]byte
	if _, err := file.ReadAt(tail[:], size-int64(len(tail))); err != nil {
		return size
	}
	return min(int64(binary.LittleEndian.Uint32(tail[:])), usualRatio*size, maxFileBytes)
}

// LoadText is Load for text. It returns UTF-8 with no byte-order mark, and plain line feeds.
func LoadText(ctx context.Context, path string) (string, error) {
	data, err := Load(ctx, path)
	return text.Clean(data), err
}

// Stream is Load for files of any size: read gets the content until ctx ends.
func Stream(ctx context.Context, path string, read func(io.Reader) error) error {
	return stream(ctx, path, func(r io.Reader, _ *os.File, _ bool) error { return read(r) })
}

// stream also tells read which file lies under the content, and whether it is gzipped.
func stream(ctx context.Context, path string, read func(content io.Reader, file *os.File, packed bool) error) error {
	file, err := os.Open(path)
	if err != nil {
		return &fileError{"cannot read", path, cause(err)}
	}
	defer file.Close()
	in := bufio.NewReader(file)
	var content io.Reader = in
	magic, err := in.Peek(len(gzipMagic))
	if err != nil && err != io.EOF {
		return &fileError{"cannot read", path, cause(err)}
	}
	packed := string(magic) == gzipMagic
	if packed {
		if content, err = gzip.NewReader(in); err != nil {
			return text.Errorf(path, 0, "%v; the file is damaged or cut short", err)
		}
	}
	if err = read(interruptible{ctx, content}, file, packed); ctx.Err() != nil {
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

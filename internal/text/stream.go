package text

import (
	"bufio"
	"io"
	"strings"
)

// Stream is Clean for a file too large to hold: it drops a byte-order mark,
// and reads ahead by up to size bytes. Line ends stay as they are.
func Stream(r io.Reader, size int) (*bufio.Reader, error) {
	const mostUTF16 = 1 << 30 // only editors and Windows shells write it
	in := bufio.NewReaderSize(r, size)
	mark, _ := in.Peek(3) // an error comes again with the next read
	switch start := string(mark); {
	case start == "\uFEFF":
		_, err := in.Discard(len(mark))
		return in, err
	case strings.HasPrefix(start, "\xFF\xFE"), strings.HasPrefix(start, "\xFE\xFF"):
		data, err := io.ReadAll(io.LimitReader(in, mostUTF16))
		return bufio.NewReaderSize(strings.NewReader(Clean(data)), size), err
	}
	return in, nil
}

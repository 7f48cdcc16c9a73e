package storage

import (
	"errors"
	"io"
	"sync"
)

// RandomFile can be read at any offset.
type RandomFile interface {
	io.ReaderAt
	io.Closer
}

// ReaderAt opens a file that Stat or List has described. Where files cannot
// seek, a read that goes on from the last is cheap, and any other starts a JVM.
func ReaderAt(files FS, file Entry) RandomFile { return &reopening{files: files, file: file} }

// longestSkip is about how much can be read in the time that a JVM takes to start.
const longestSkip = 32 << 20

// reopening opens its file at the first read, and again for a jump that it cannot make otherwise.
type reopening struct {
	files FS
	file  Entry

	mu     sync.Mutex
	stream io.ReadCloser
	offset int64
}

func (r *reopening) ReadAt(p []byte, offset int64) (n int, err error) {
	if offset >= r.file.Size {
		return 0, io.EOF
	}
	r.mu.Lock()
	err = r.moveTo(offset)
	if direct, ok := r.stream.(io.ReaderAt); ok && err == nil {
		r.mu.Unlock()
		return direct.ReadAt(p, offset)
	}
	defer r.mu.Unlock()
	for n < len(p) && err == nil {
		var more int
		more, err = r.stream.Read(p[n:])
		n += more
	}
	r.offset += int64(n)
	return n, err
}

func (r *reopening) moveTo(offset int64) error {
	if _, direct := r.stream.(io.ReaderAt); direct {
		return nil
	}
	gap := offset - r.offset
	r.offset = offset
	if r.stream != nil && 0 <= gap && gap <= longestSkip {
		if err := Skip(r.stream, gap); err != nil {
			return errors.Join(err, r.Close())
		}
		return nil
	}
	if err := r.Close(); err != nil {
		return err
	}
	stream, err := OpenAt(r.files, r.file, offset)
	if err == nil {
		r.stream = stream
	}
	return err
}

func (r *reopening) Close() error {
	if r.stream == nil {
		return nil
	}
	stream := r.stream
	r.stream = nil
	return stream.Close()
}

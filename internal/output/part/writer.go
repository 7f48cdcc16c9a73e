package part

import (
	"cmp"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"hashtomin/internal/storage"
)

// zstdWindow keeps a compressor to a few MiB, as it is outside every budget.
const zstdWindow = 512 << 10

// Writer writes one part. It keeps the first error, which Close returns.
type Writer struct {
	part       Part
	file       io.WriteCloser
	compressor io.WriteCloser
	err        error
}

// Create starts the part of a task's attempt. Close must follow.
func Create(files storage.FS, to Destination, partition, attempt int) *Writer {
	w := &Writer{part: Part{Partition: partition, Attempt: attempt}}
	w.file, w.err = storage.Replace(files, to.Location(w.part))
	if w.err != nil {
		w.file = nil
		return w
	}
	w.compressor, w.err = newCompressor(io.MultiWriter(w.file, &w.part.Fingerprint), to.Compression)
	return w
}

func newCompressor(out io.Writer, compression string) (io.WriteCloser, error) {
	switch compression {
	case "":
		return uncompressed{out}, nil
	case Gzip:
		return gzip.NewWriter(out), nil
	case Zstd:
		return zstd.NewWriter(out, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(zstdWindow), zstd.WithZeroFrames(true))
	}
	return nil, fmt.Errorf("no compression is called %q", compression)
}

type uncompressed struct{ io.Writer }

func (uncompressed) Close() error { return nil }

func (w *Writer) Write(p []byte) (n int, err error) {
	if w.err == nil {
		n, w.err = w.compressor.Write(p)
	}
	return n, w.err
}

// Close completes the file and describes it, but for its rows.
func (w *Writer) Close() (Part, error) {
	if w.err == nil {
		w.err = w.compressor.Close()
	}
	if w.file != nil {
		w.err = cmp.Or(w.err, w.file.Close())
	}
	return w.part, w.err
}

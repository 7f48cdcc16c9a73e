package local

import (
	"context"
	"io"
	"sync/atomic"

	"hashtomin/internal/graph"
	"hashtomin/internal/input"
	"hashtomin/internal/storage"
)

// meter turns the bytes that a phase of a job has read into progress.
type meter struct {
	report   func(done float64)
	from, to float64
	total    int64
	read     atomic.Int64
}

func (m *meter) start(report func(float64), from, to float64, total int64) {
	m.report, m.from, m.to, m.total = report, from, to, max(1, total)
	m.read.Store(0)
}

// watch returns a reader that moves the meter, and fails once ctx has ended.
func (m *meter) watch(ctx context.Context, r io.Reader) io.Reader { return watched{ctx, r, m} }

type watched struct {
	ctx    context.Context
	reader io.Reader
	meter  *meter
}

func (w watched) Read(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := w.reader.Read(p)
	if m := w.meter; m.report != nil {
		m.report(m.from + (m.to-m.from)*min(1, float64(m.read.Add(int64(n)))/float64(m.total)))
	}
	return n, err
}

// openEdges opens the user's input, whose reading is the given share of the job.
func (r *run) openEdges(ctx context.Context, share float64) graph.Edges {
	var size int64
	for _, file := range r.Files {
		size += file.Size
	}
	r.start(r.Progress, 0, share, size)
	return input.Open(ctx, watchedFiles{r.files, ctx, &r.meter}, r.Files, r.threads)
}

type watchedFiles struct {
	storage.FS
	ctx   context.Context
	meter *meter
}

func (w watchedFiles) Open(location string) (io.ReadCloser, error) {
	file, err := w.FS.Open(location)
	return struct {
		io.Reader
		io.Closer
	}{w.meter.watch(w.ctx, file), file}, err
}

// ListEach implements storage.Batcher.
func (w watchedFiles) ListEach(dirs []string) ([][]storage.Entry, error) {
	return storage.ListEach(w.FS, dirs)
}

// OpenEach implements storage.Batcher.
func (w watchedFiles) OpenEach(list []storage.Entry) storage.Sequence {
	return watchedSequence{storage.OpenEach(w.FS, list), w}
}

type watchedSequence struct {
	storage.Sequence
	files watchedFiles
}

func (w watchedSequence) Next() (io.Reader, error) {
	file, err := w.Sequence.Next()
	return w.files.meter.watch(w.files.ctx, file), err
}

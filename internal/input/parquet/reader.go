package parquet

import (
	"cmp"
	"context"
	"io/fs"
	"slices"
	"sync"
	"sync/atomic"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/parallel"
	"hashtomin/internal/input/codec"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

// The usual page takes 3 MiB, counted as it is stored, decompressed and decoded.
const readAheadPerThread, mostReadAhead = 3 << 20, 48 << 20

// Open reads files until next returns io.EOF, decoding pages on about the given number of threads.
func Open(ctx context.Context, files storage.FS, next func() (dialect.File, error), threads int) graph.ParallelEdges {
	r := &reader{cutter: cutter{ctx: ctx, files: files, next: next}}
	if threads > 1 {
		r.cutter.readAhead = min(threads*readAheadPerThread, mostReadAhead)
	}
	return r
}

type reader struct {
	cutter cutter
	// own is the worker of Next.
	own worker

	totals       graph.Totals
	topics       []string
	skipWarnings int
	err          error
}

func (r *reader) Next() (*graph.Batch, error) {
	for r.err == nil {
		r.own.fill(&r.cutter)
		r.own.makeBatch()
		if r.enter(&r.own) {
			return &r.own.batch, nil
		}
	}
	return nil, r.err
}

// Visit has each thread cut a slice, make its batch and visit that.
func (r *reader) Visit(threads int, visit graph.Visitor) error {
	v := visits{reader: r}
	errs := make([]error, threads)
	parallel.Run(threads, func(thread int) {
		defer v.stopped.Store(true)
		var w worker
		for errs[thread] == nil && !v.stopped.Load() {
			if turn, hasEdges := v.nextBatch(&w); hasEdges {
				errs[thread] = visit(thread, turn, &w.batch)
			}
		}
	})
	if err := cmp.Or(errs...); err != nil || codec.IsEnd(r.err) {
		return err
	}
	return r.err
}

// visits is what the threads of one Visit share.
type visits struct {
	*reader
	stopped atomic.Bool

	// cutting guards the cutter, and the two fields below.
	cutting sync.Mutex
	slices  int64
	cutErr  error

	// counting guards the totals, and batches.
	counting parallel.Turns
	batches  int64
}

func (v *visits) nextBatch(w *worker) (turn int64, hasEdges bool) {
	number := v.cutSlice(w)
	w.makeBatch()
	v.counting.Take(number, func() {
		hasEdges, turn = v.enter(w), v.batches
		if hasEdges {
			v.batches++
		}
		if v.err != nil {
			v.stopped.Store(true)
		}
	})
	return turn, hasEdges
}

func (v *visits) cutSlice(w *worker) (number int64) {
	v.cutting.Lock()
	defer v.cutting.Unlock()
	if v.cutErr == nil {
		w.fill(&v.cutter)
		v.cutErr = w.err
	}
	w.err = v.cutErr
	v.slices++
	return v.slices - 1
}

// enter adds up the findings of slices in input order, and reports whether the batch is to be handed out.
func (r *reader) enter(w *worker) bool {
	if r.err != nil {
		return false
	}
	if w.counted > 0 && w.described.HasDataRows() {
		r.totals.Rows += w.counted
	}
	r.totals.Skipped += w.skipped
	for _, n := range w.notes {
		switch {
		case n.topic == "" && r.skipWarnings < maxSkipWarnings:
			r.skipWarnings++
		case n.topic != "" && !slices.Contains(r.topics, n.topic):
			r.topics = append(r.topics, n.topic)
		default:
			continue
		}
		r.totals.Warnings = append(r.totals.Warnings, n.text)
	}
	r.err = w.err
	return r.err == nil && len(w.batch.Ends) > 0
}

func (r *reader) Totals() graph.Totals {
	totals := r.totals
	totals.Warnings = slices.Clone(totals.Warnings)
	return totals
}

func (r *reader) Close() error {
	r.err = fs.ErrClosed
	return r.cutter.Close()
}

package parse

import (
	"cmp"
	"sync/atomic"

	"hashtomin/internal/graph"
	threading "hashtomin/internal/graph/parallel"
	"hashtomin/internal/input/codec"
)

// parallelReader is a reader whose threads are either its own, for Next, or
// its caller's, for Visit.
type parallelReader struct {
	reader
	source source
}

func newParallel(from source, threads int) graph.Edges {
	return &parallelReader{reader: reader{supply: &parallel{source: from, threads: threads}}, source: from}
}

// Visit has each thread cut a chunk, parse it and visit its batch.
func (r *parallelReader) Visit(threads int, visit graph.Visitor) error {
	v := visits{parallelReader: r, visit: visit}
	errs := make([]error, threads)
	threading.Run(threads, func(thread int) {
		defer v.stopped.Store(true)
		w := visitingThread{visits: &v, thread: thread}
		for errs[thread] == nil && !v.stopped.Load() {
			errs[thread] = w.visitNext()
		}
	})
	if err := cmp.Or(errs...); err != nil || codec.IsEnd(r.err) {
		return err
	}
	return r.failure()
}

// visits is what the threads of one Visit share.
type visits struct {
	*parallelReader
	visit   graph.Visitor
	stopped atomic.Bool

	chunks            atomic.Int64
	cutting, counting threading.Turns
	// cutErr belongs to the thread that is cutting, and batches to the one that is counting.
	cutErr  error
	batches int64
}

type visitingThread struct {
	*visits
	thread int
	parser parser
	chunk  chunk
}

func (w *visitingThread) visitNext() (err error) {
	c, number, done := &w.chunk, w.chunks.Add(1)-1, false
	w.cutting.Take(number, func() {
		if w.cutErr == nil {
			w.cutErr = w.source.fill(c)
		}
		c.err = w.cutErr
		// A long row keeps the turn, so that such rows are held one at a time.
		if c.oversized() {
			err, done = w.parseAndVisit(number), true
		}
	})
	if done {
		return err
	}
	return w.parseAndVisit(number)
}

func (w *visitingThread) parseAndVisit(number int64) error {
	c := &w.chunk
	defer c.reset()
	if c.err == nil {
		w.parser.parse(c)
	}
	turn := int64(-1)
	w.counting.Take(number, func() {
		if w.err == nil {
			w.err = w.enter(c)
		}
		if w.err != nil {
			w.stopped.Store(true)
		} else if len(c.batch.Ends) > 0 {
			turn = w.batches
			w.batches++
		}
	})
	if turn < 0 {
		return nil
	}
	return w.visit(w.thread, turn, &c.batch)
}

package step

import (
	"cmp"
	"io"

	"hashtomin/internal/output/part"
	"hashtomin/streaming"
)

// The names of the results that a run has built in.
const (
	// LabelsResult is what goes to --output.
	LabelsResult     = "labels"
	DendrogramResult = "dendrogram"
)

// ResultWriter takes a reducer's part of a file for the user, as bytes or as
// lines. Its errors end the task, so a step need not check them.
type ResultWriter struct {
	name string
	// file is nil for a result that goes to standard output, or nowhere.
	file       *part.Writer
	lines      *streaming.Writer
	startsFile bool
	rows       int64
	err        error
}

// results are those that a task has begun. Copies of the task share them.
type results struct{ begun []*ResultWriter }

// Result returns the writer of the reducer's part of a result, which it begins
// at the first call. If several jobs write a result, the last is published.
//
// A result that the user did not ask for is dropped. A step that is run by hand
// writes its results to standard output.
func (t *Task) Result(name string) *ResultWriter {
	for _, w := range t.results.begun {
		if w.name == name {
			return w
		}
	}
	w := &ResultWriter{name: name}
	destination, wanted := t.Results[name]
	switch {
	case t.Results == nil:
		w.lines, w.startsFile = t.Out, t.Header
	case wanted:
		w.file = part.Create(t.Files, destination, t.Partition, t.Attempt)
		w.lines, w.startsFile = streaming.NewWriter(w.file), destination.Separate || t.Partition == 0
	default:
		w.lines = streaming.NewWriter(io.Discard)
	}
	t.results.begun = append(t.results.begun, w)
	return w
}

// StartsFile reports whether the part will stand at the start of a file, where a header belongs.
func (w *ResultWriter) StartsFile() bool { return w.startsFile }

// Lines takes rows of text, and counts them.
func (w *ResultWriter) Lines() *streaming.Writer { return w.lines }

// Write takes any bytes, after the lines so far. It counts no rows.
func (w *ResultWriter) Write(p []byte) (int, error) {
	before := w.lines.Records()
	w.lines.WriteText(p)
	w.rows -= w.lines.Records() - before
	if err := w.lines.Err(); err != nil {
		return 0, err
	}
	return len(p), nil
}

// AddRows counts rows that were given to Write.
func (w *ResultWriter) AddRows(rows int64) { w.rows += rows }

// Fail ends the task with an error, unless that is nil.
func (w *ResultWriter) Fail(err error) { w.err = cmp.Or(w.err, err) }

func (r *results) err() (err error) {
	for _, w := range r.begun {
		err = cmp.Or(err, w.err, w.lines.Err())
	}
	return err
}

// close completes the parts, and describes them in the task's counters.
func (r *results) close(counters *Counters) (err error) {
	for _, w := range r.begun {
		err = cmp.Or(err, w.err)
		if w.file == nil {
			continue
		}
		flushErr := w.lines.Flush()
		written, closeErr := w.file.Close()
		written.Rows = w.rows + w.lines.Records()
		counters.addParts(w.name, written)
		err = cmp.Or(err, flushErr, closeErr)
	}
	return err
}

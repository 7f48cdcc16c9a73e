package parquet

import (
	"fmt"
	"math"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/typed"
)

// worker turns one slice after another into a batch: first each column into ids, then each row into edges.
type worker struct {
	slice
	batch graph.Batch
	findings

	builder typed.Builder
	// columns has the cells of each use, and current those of one row.
	columns []cells
	current typed.Row
	// row is the one being worked on, from the slice's start. Faults holds the rows that have a bad value.
	row    int
	faults map[int]error
	spelt  []byte
}

// findings is what a worker learns from one slice.
type findings struct {
	counted, skipped int64
	notes            []note
	err              error
}

// note is a warning. Its topic is empty for a skipped row. Any other topic is raised once in a run.
type note struct{ topic, text string }

// maxSkipWarnings is how many skipped rows are named.
const maxSkipWarnings = 5

// fill cuts the next slice.
func (w *worker) fill(from *cutter) {
	w.batch.Clear()
	w.findings = findings{}
	w.err = from.cut(&w.slice)
}

func (w *worker) makeBatch() {
	if w.err != nil {
		return
	}
	w.builder.Start(w.described, &w.batch, w.warn)
	w.faults = map[int]error{}
	w.columns = slices.Grow(w.columns[:0], len(w.uses))[:len(w.uses)]
	for i := range w.uses {
		w.convert(&w.columns[i], &w.uses[i], w.spans[i])
		w.spans[i] = releaseAll(w.spans[i])
	}
	w.current.Cells = slices.Grow(w.current.Cells[:0], len(w.described.Fields))[:len(w.described.Fields)]
	for w.row = 0; w.row < w.rows && w.err == nil; w.row++ {
		w.addPlainEdges()
		if w.row < w.rows {
			w.addRow()
		}
	}
}

// addPlainEdges is the fast path for an edge list of two id columns. It stops at a row that lacks something.
func (w *worker) addPlainEdges() {
	f := w.described
	if f.Format != dialect.Edges || len(f.Links) > 0 || f.Bipartite || len(f.Source)+len(f.Target) != 2 || len(w.faults) > 0 {
		return
	}
	sources, targets := w.columns[0].ids[w.row:], w.columns[1].ids[w.row:]
	if f.Source[0] > f.Target[0] {
		sources, targets = targets, sources
	}
	if f.Weighted {
		weights := w.columns[2].weights[w.row:]
		for row, weight := range weights {
			if math.IsNaN(weight) || math.IsInf(weight, 0) || sources[row] == graph.NoID || targets[row] == graph.NoID {
				sources = sources[:row]
				break
			}
		}
		w.batch.Weights = append(w.batch.Weights, weights[:len(sources)]...)
	}
	before := len(w.batch.Ends)
	ends := slices.Grow(w.batch.Ends, 2*len(sources))
	for row, source := range sources {
		if source == graph.NoID || targets[row] == graph.NoID {
			break
		}
		ends = append(ends, source, targets[row])
	}
	added := (len(ends) - before) / 2
	w.batch.Ends, w.row, w.counted = ends, w.row+added, w.counted+int64(added)
}

// addRow reads any row, and leaves nothing of a bad one in the batch.
func (w *worker) addRow() {
	for i := range w.uses {
		switch column := &w.columns[i]; w.uses[i].role {
		case asID:
			w.current.Cells[w.uses[i].place] = column.ofRow(w.row)
		case asWeight:
			w.current.Weight = column.weights[w.row]
		case asScore:
			w.current.Score = column.ids[w.row]
		}
	}
	before, err := w.batch, w.faults[w.row]
	if err == nil {
		err = w.builder.Add(&w.current)
	}
	if err == nil {
		if len(w.batch.Ends) > len(before.Ends) {
			w.counted++
		}
		return
	}
	w.batch = before
	if !w.described.SkipBadRows {
		w.err = dialect.Badf("%s: %w (--skip-bad-rows leaves such rows out)", w.place(), err)
		return
	}
	w.skipped++
	if w.skipped <= maxSkipWarnings {
		w.notes = append(w.notes, note{text: w.place() + ": row skipped: " + err.Error()})
	}
}

func (w *worker) warn(topic, format string, text []byte) {
	if !slices.ContainsFunc(w.notes, func(n note) bool { return n.topic == topic }) {
		w.notes = append(w.notes, note{topic, w.place() + ": " + fmt.Sprintf(format, dialect.Excerpt(text))})
	}
}

func (w *worker) place() string {
	return fmt.Sprintf("%s, row %d", w.described.Name, w.firstRow+int64(w.row)+1)
}

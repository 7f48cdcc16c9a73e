package parquet

import (
	"errors"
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
	isPlain := len(w.faults) == 0 && isPlainEdgeList(w.described)
	for w.row = 0; w.row < w.rows && w.err == nil; w.row++ {
		if isPlain {
			w.addPlainEdges()
		}
		if w.row < w.rows {
			w.addRow()
		}
	}
}

// isPlainEdgeList reports whether the uses are two ids and perhaps a weight, all taken as they are.
func isPlainEdgeList(f *dialect.File) bool {
	return f.Format == dialect.Edges && len(f.Source) == 1 && len(f.Target) == 1 && len(f.Links) == 0 && len(f.SameTable) == 0 &&
		!f.Bipartite && (!f.Weighted || len(f.Nulls) == 0)
}

// addPlainEdges is the fast path for such a list. It stops at a row that lacks something.
func (w *worker) addPlainEdges() {
	f := w.described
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
	switch {
	case errors.As(err, new(typed.Breach)):
		w.err = fmt.Errorf("%s: %w", w.place(), err)
	case !w.described.SkipBadRows:
		w.err = fmt.Errorf("%s: %w (--skip-bad-rows leaves such rows out)", w.place(), err)
	default:
		w.skipped++
		if w.skipped <= maxSkipWarnings {
			w.warn("", "row skipped: "+err.Error())
		}
	}
}

func (w *worker) warn(topic, text string) {
	w.notes = append(w.notes, note{topic, w.place() + ": " + text})
}

func (w *worker) place() string {
	return fmt.Sprintf("%s, row %d", w.described.Name, w.firstRow+int64(w.row)+1)
}

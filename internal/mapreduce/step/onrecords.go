package step

import (
	"cmp"
	"io"
	"strconv"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/node"
	"hashtomin/streaming"
)

// OnRecords returns a step that does the same with edges that an earlier job
// wrote, in place of the user's input. Its job must have Params.OnRecords.
//
// Such an edge is a record of two keys and a weight. A lone node is its key alone.
func (s *Step) OnRecords() *Step {
	changed := *s
	changed.ReadsEdges, changed.Fused = false, nil
	changed.Map = func(t *Task) error {
		t.Edges = &recordEdges{in: t.In, weighted: s.Weighted || len(t.Rule.Thresholds) > 0}
		return s.Map(t)
	}
	return &changed
}

// recordEdges turns records back into batches.
type recordEdges struct {
	in       *streaming.Reader
	weighted bool
	batch    graph.Batch
	id       []byte
}

func (e *recordEdges) Next() (*graph.Batch, error) {
	e.batch.Clear()
	for !e.batch.Full() && e.in.Next() {
		if !e.add(e.in.Record()) {
			e.in.Fail(ErrForeign)
		}
	}
	if e.in.Err() != nil || len(e.batch.Ends) == 0 {
		return nil, cmp.Or(e.in.Err(), io.EOF)
	}
	return &e.batch, nil
}

// add reports whether the record is an edge or a lone node.
func (e *recordEdges) add(record streaming.Record) bool {
	source, target, weightText := record.Cut2()
	if len(target) == 0 {
		target, weightText = source, []byte("0")
	}
	for _, key := range [...][]byte{source, target} {
		if !node.IsKey(key) {
			return false
		}
		e.id = node.AppendID(e.id[:0], key)
		e.batch.AddID(e.id)
	}
	if !e.weighted {
		return true
	}
	weight, err := strconv.ParseFloat(string(weightText), 64)
	e.batch.Weights = append(e.batch.Weights, weight)
	return err == nil
}

// Totals is empty, since the job that read the user's input has counted its rows.
func (*recordEdges) Totals() graph.Totals { return graph.Totals{} }

func (*recordEdges) Close() error { return nil }

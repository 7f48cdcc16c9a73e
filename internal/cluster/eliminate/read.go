package eliminate

import (
	"bytes"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
)

// edgeSource calls visit with every batch of a task's edges. Task.EachBatch is
// the source for the user's input, and shuffledEdges for what sendForests wrote.
type edgeSource func(visit func(*graph.Batch) error) error

// readEdges numbers the ends of edges in a table, and hands them to add, a few
// edges at a time. Whenever the table is full it calls whenFull, which must
// clear the table or return an error.
func readEdges(source edgeSource, ids *forest.Table, add func(ends []uint32, weights []float64), whenFull func() error) error {
	return source(func(batch *graph.Batch) error {
		for from := 0; from < len(batch.Ends); from += ids.Stride() {
			to := min(from+ids.Stride(), len(batch.Ends))
			add(ids.AddEnds(batch, batch.Ends[from:to]), batch.Weights[from/2:to/2])
			if !ids.Full() {
				continue
			}
			if err := whenFull(); err != nil {
				return err
			}
		}
		return nil
	})
}

// giveUp is whenFull for a task that needs all nodes at once.
func giveUp() error { return plan.ErrOverflow }

// shuffledEdges turns the records of sendForests back into edges, in any order.
func shuffledEdges(t *step.Task) edgeSource {
	return func(visit func(*graph.Batch) error) error {
		var batch graph.Batch
		var id []byte
		add := func(a, b []byte, weight float64) {
			for _, end := range [...][]byte{a, b} {
				id = node.AppendID(id[:0], node.KeyOf(end))
				batch.AddID(id)
			}
			batch.Weights = append(batch.Weights, weight)
		}
		for t.In.Next() {
			key, tag, rest := t.In.Record().Cut2()
			level, other := rest.Cut()
			switch {
			case bytes.Equal(tag, parentTag): // The edge to it brings the node.
			case node.IsHashed(key) && len(rest) == 0:
				add(key, key, 0)
			case node.IsHashed(key) && node.IsHashed(other) && len(level) >= node.DistanceLength:
				distance, _, _ := node.SplitRank(level)
				add(key, other, t.Rule.Distance(distance))
			default:
				return step.ErrForeign
			}
			if !batch.Full() {
				continue
			}
			if err := visit(&batch); err != nil {
				return err
			}
			batch.Clear()
		}
		return visit(&batch)
	}
}

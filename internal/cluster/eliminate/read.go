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

// A batch of shuffled edges ends at either limit.
const batchEdges, batchText = 1 << 10, 64 << 10

// shuffledEdges turns the records of sendForests back into edges, in any order.
func shuffledEdges(t *step.Task) edgeSource {
	return func(visit func(*graph.Batch) error) error {
		batch := &graph.Batch{}
		for t.In.Next() {
			key, tag, rest := t.In.Record().Cut2()
			level, other := rest.Cut()
			switch {
			case !node.IsHashed(key):
				return step.ErrForeign
			case bytes.Equal(tag, parentTag): // The edge to it brings the node.
			case len(rest) == 0:
				lone := addID(batch, key)
				batch.Ends, batch.Weights = append(batch.Ends, lone, lone), append(batch.Weights, 0)
			case node.IsHashed(other) && len(level) >= node.DistanceLength:
				distance, _, _ := node.SplitRank(level)
				batch.Ends = append(batch.Ends, addID(batch, key), addID(batch, other))
				batch.Weights = append(batch.Weights, t.Rule.Distance(distance))
			default:
				return step.ErrForeign
			}
			if len(batch.Weights) < batchEdges && len(batch.Text) < batchText {
				continue
			}
			if err := visit(batch); err != nil {
				return err
			}
			batch.Ends, batch.Weights, batch.Text = batch.Ends[:0], batch.Weights[:0], batch.Text[:0]
		}
		return visit(batch)
	}
}

// addID returns the id within a hashed key, in the form that a reader would give it.
func addID(batch *graph.Batch, hashed []byte) graph.ID {
	const longestNumber = 18
	key := node.KeyOf(hashed)
	if digits := key[1:]; len(digits) <= longestNumber && int(key[0]) == 'A'+len(digits)-1 {
		return graph.ID(step.Count(digits))
	}
	offset := len(batch.Text)
	batch.Text = node.AppendID(batch.Text, key)
	return graph.TextID(offset, len(batch.Text)-offset)
}

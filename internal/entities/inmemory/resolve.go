package inmemory

import (
	"hashtomin/internal/entities/relabel"
	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/plan"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/output/result"
	"hashtomin/internal/spill/offheap"
)

// resolver holds the whole graph.
type resolver struct {
	*step.Task
	nodes numbering
	// present is how many nodes the graph has. Any after them are only in the earlier result.
	present int
	columns []column
	keys    []keyColumn
	scores  []relabel.Score

	// These are the pairs of one batch that join two nodes, and their weights.
	pairs, within []uint32
	weights       []float64
}

// column is one label column.
type column struct {
	sets forest.Sets
	// earlier holds each node's earlier label plus one, and 0 for a node that had none.
	earlier []uint32
}

// The memory for each node, beside that of the table.
const (
	earlierBytes = 4 + 4 // its earlier label, and the size of the cluster that it labelled
	scoreBytes   = 16
)

func resolve(t *step.Task) error {
	r := newResolver(t)
	defer r.free()
	if err := t.EachBatch(r.add); err != nil {
		return err
	}
	r.joinKeptRecords()
	r.nodes.Seal()

	labels := make([]result.Column, len(r.columns))
	for i := range r.columns {
		column, err := r.label(i)
		if err != nil {
			return err
		}
		defer column.Free()
		labels[i] = column
	}
	r.nodes.Truncate(r.present)
	result.WriteWhole(t, r.nodes.Table, labels...)
	return nil
}

// newResolver shares the budget evenly among the nodes and each key column.
func newResolver(t *step.Task) *resolver {
	options, columns := t.Entities, int64(t.Rule.Columns())
	perNode := columns * (forest.SetBytes + forest.LabelBytes)
	hasEarlier := options.Previous || options.Extend
	if hasEarlier {
		perNode += columns * earlierBytes
	}
	if options.Previous {
		perNode += comparisonBytes
	}
	if options.Prefer {
		perNode += scoreBytes
	}
	share := t.Budget / int64(1+len(options.Keys))
	r := &resolver{Task: t, nodes: numbering{Forest: forest.New(share, perNode)}, columns: make([]column, columns)}
	for i := range r.columns {
		r.columns[i].sets = forest.NewSets(r.nodes.Capacity())
		if hasEarlier {
			r.columns[i].earlier = offheap.Make[uint32](r.nodes.Capacity())
		}
	}
	if options.Prefer {
		r.scores = offheap.Make[relabel.Score](r.nodes.Capacity())
	}
	for range options.Keys {
		r.keys = append(r.keys, newKeyColumn(share, options.MaxDegree > 0))
	}
	return r
}

func (r *resolver) free() {
	r.nodes.Free()
	for i := range r.columns {
		r.columns[i].sets.Free()
		offheap.Free(&r.columns[i].earlier)
	}
	for i := range r.keys {
		r.keys[i].free()
	}
	offheap.Free(&r.scores)
}

// add takes in a batch, which comes from one file and so has one kind of link beside lone nodes.
func (r *resolver) add(batch *graph.Batch) error {
	kind := graph.ToNode
	for i := 0; i < len(batch.Links) && kind == graph.ToNode; i++ {
		kind = batch.Links[i].Kind
	}
	switch kind {
	case graph.ToKey:
		return r.addRecords(batch)
	case graph.ToScore:
		return r.addScores(batch)
	}
	ends, err := r.nodes.number(batch, batch.Ends)
	if err != nil {
		return err
	}
	if kind == graph.ToNode || JoinsLabels(r.Entities) {
		r.admitNodes()
		r.join(ends, batch.Weights)
	}
	if kind == graph.ToLabel {
		return r.addEarlierLabels(batch, ends)
	}
	return nil
}

// admitNodes makes nodes of the graph of all ids so far.
func (r *resolver) admitNodes() {
	r.present = r.nodes.Len()
	for i := range r.columns {
		r.columns[i].sets.Grow(r.present)
	}
}

// join joins each two nodes of a list, in every column whose threshold their weight meets.
func (r *resolver) join(pairs []uint32, weights []float64) {
	if len(r.Rule.Thresholds) == 0 {
		r.columns[0].union(pairs)
		return
	}
	for i, threshold := range r.Rule.Thresholds {
		r.within = r.within[:0]
		for pair, weight := range weights {
			if r.Rule.Distance(weight) <= r.Rule.Distance(threshold) {
				r.within = append(r.within, pairs[2*pair], pairs[2*pair+1])
			}
		}
		r.columns[i].union(r.within)
	}
}

func (c *column) union(pairs []uint32) {
	const stride = 512 // as many as stay in the cache after a prefetch
	for from := 0; from < len(pairs); from += stride {
		c.sets.UnionPairs(pairs[from:min(from+stride, len(pairs))])
	}
}

func (r *resolver) addEarlierLabels(batch *graph.Batch, ends []uint32) error {
	for pair, link := range batch.Links {
		member, label := ends[2*pair], ends[2*pair+1]
		earlier := r.columns[link.Column].earlier
		if earlier[member] != 0 {
			return relabel.ListedTwice(r.nodes.Append(nil, member))
		}
		earlier[member] = label + 1
	}
	return nil
}

func (r *resolver) addScores(batch *graph.Batch) error {
	owners, err := r.nodes.numberFirstEnds(batch)
	if err != nil {
		return err
	}
	for pair, owner := range owners {
		if batch.Links[pair].Kind != graph.ToScore {
			continue
		}
		score, err := relabel.ScoreOf(batch, batch.Ends[2*pair+1])
		if err != nil {
			return err
		}
		if score.Compare(r.scores[owner]) > 0 {
			r.scores[owner] = score
		}
	}
	return nil
}

// numbering is a table of ids with the scratch space to look up a whole batch.
// What its methods return is valid until the next call.
type numbering struct {
	*forest.Forest
	ids             []graph.ID
	numbers, ofPair []uint32
}

func (n *numbering) number(batch *graph.Batch, ids []graph.ID) ([]uint32, error) {
	n.numbers = n.numbers[:0]
	for from := 0; from < len(ids); from += n.Stride() {
		n.numbers = append(n.numbers, n.AddEnds(batch, ids[from:min(from+n.Stride(), len(ids))])...)
		if n.Full() {
			return nil, plan.ErrOverflow
		}
	}
	return n.numbers, nil
}

// numberFirstEnds returns the node of each pair. It looks up that of a row once.
func (n *numbering) numberFirstEnds(batch *graph.Batch) ([]uint32, error) {
	n.ids, n.ofPair = n.ids[:0], n.ofPair[:0]
	for i := 0; i < len(batch.Ends); i += 2 {
		if i == 0 || batch.Ends[i] != batch.Ends[i-2] {
			n.ids = append(n.ids, batch.Ends[i])
		}
		n.ofPair = append(n.ofPair, uint32(len(n.ids)-1))
	}
	numbers, err := n.number(batch, n.ids)
	if err != nil {
		return nil, err
	}
	for pair, row := range n.ofPair {
		n.ofPair[pair] = numbers[row]
	}
	return n.ofPair, nil
}

package cores

import (
	"bytes"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// noCutoff sorts after every rank. It ends the list of a node that nothing stops.
var noCutoff = []byte("~")

// entry is an edge in an adjacency list, or the cutoff that ends it and has no node.
type entry struct{ rank, to []byte }

func readEntry(fields streaming.Record) (e entry, valid bool) {
	e.rank, e.to = fields.Cut()
	if e.isCutoff() {
		return e, node.IsRank(e.rank) || bytes.Equal(e.rank, noCutoff)
	}
	return e, node.IsRank(e.rank) && node.IsHashed(e.to)
}

func (e entry) isCutoff() bool { return len(e.to) == 0 }

var writeLists = &step.Step{
	Name:       "cores-cards",
	About:      "weighted edges to an adjacency list for each node: the edges that it may merge along",
	ReadsEdges: true,
	Weighted:   true,
	Map:        sendEdges,
	Reduce:     keepNearEdges,
}

func sendEdges(t *step.Task) error {
	var id, v, u, rank []byte
	return t.EachBatch(func(batch *graph.Batch) error {
		for i, weight := range batch.Weights {
			id = batch.Append(id[:0], batch.Ends[2*i])
			v = node.AppendHashed(v[:0], id, t.Seed)
			id = batch.Append(id[:0], batch.Ends[2*i+1])
			u = node.AppendHashed(u[:0], id, t.Seed)
			if bytes.Equal(v, u) {
				t.Out.Write(v, listTag, noCutoff)
				continue
			}
			rank = node.AppendRank(rank[:0], t.Rule.Distance(weight), node.KeyOf(v), node.KeyOf(u))
			t.Out.Write(v, listTag, rank, u)
			t.Out.Write(u, listTag, rank, v)
		}
		return nil
	})
}

// keepNearEdges drops repeated edges, and sets the first cutoffs: once a node
// and its closer neighbours are too many to merge, it has no use for an edge.
// So under a size rule even a hub has a short list.
func keepNearEdges(t *step.Task) error {
	var inputNodes int64
	for nodes := streaming.NewGroups(t.In); nodes.Next(); inputNodes++ {
		v, near, pastCutoff := nodes.Key(), map[string]bool{}, false
		var held int64
		for nodes.NextDistinct() {
			tag, fields := nodes.Value().Cut()
			e, valid := readEntry(fields)
			switch {
			case !valid || !bytes.Equal(tag, listTag) || !node.IsHashed(v):
				return step.ErrForeign
			case e.isCutoff() || near[string(e.to)]:
			case t.Rule.Allows(int64(1+len(near)), 1):
				held += entryBytes + int64(len(e.to))
				if held > t.Budget {
					return tooManyNeighbours(v, 1+len(near))
				}
				near[string(e.to)] = true
				t.Out.Write(v, nodes.Value())
			default:
				if !pastCutoff {
					t.Out.Write(v, listTag, e.rank)
				}
				pastCutoff = true
				t.Out.Write(e.to, listTag, e.rank)
			}
		}
		if !pastCutoff {
			t.Out.Write(v, listTag, noCutoff)
		}
	}
	t.Counters.Add(step.InputNodes, inputNodes)
	return nil
}

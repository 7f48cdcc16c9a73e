package cores

import (
	"bytes"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// lastWall sorts after every rank. It ends the card of a node that nothing stops.
var lastWall = []byte("~")

// line is a line of a card. A wall has no node.
type line struct{ rank, to []byte }

func readLine(fields streaming.Record) (l line, sound bool) {
	l.rank, l.to = fields.Cut()
	if l.isWall() {
		return l, node.IsRank(l.rank) || bytes.Equal(l.rank, lastWall)
	}
	return l, node.IsRank(l.rank) && node.IsHashed(l.to)
}

func (l line) isWall() bool { return len(l.to) == 0 }

var writeCards = &step.Step{
	Name:       "cores-cards",
	About:      "weighted edges to a card for each node: the edges that it may merge along",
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
				t.Out.Write(v, cardKind, lastWall)
				continue
			}
			rank = node.AppendRank(rank[:0], t.Rule.Distance(weight), node.KeyOf(v), node.KeyOf(u))
			t.Out.Write(v, cardKind, rank, u)
			t.Out.Write(u, cardKind, rank, v)
		}
		return nil
	})
}

// keepNearEdges drops repeated edges, and puts up the first walls: once a node
// and its closer neighbours are too many to merge, it has no use for an edge.
// So under a size rule even a hub has a short card.
func keepNearEdges(t *step.Task) error {
	var inputNodes int64
	for nodes := streaming.NewGroups(t.In); nodes.Next(); inputNodes++ {
		v, near, walled := nodes.Key(), map[string]bool{}, false
		var held int64
		for nodes.NextDistinct() {
			kind, fields := nodes.Value().Cut()
			l, sound := readLine(fields)
			switch {
			case !sound || !bytes.Equal(kind, cardKind) || !node.IsHashed(v):
				return step.ErrForeign
			case l.isWall() || near[string(l.to)]:
			case t.Rule.Allows(int64(1+len(near)), 1):
				if held += lineBytes + int64(len(l.to)); held > t.Budget {
					return tooManyNeighbours(v, 1+len(near))
				}
				near[string(l.to)] = true
				t.Out.Write(v, nodes.Value())
			default:
				if !walled {
					t.Out.Write(v, cardKind, l.rank)
				}
				walled = true
				t.Out.Write(l.to, cardKind, l.rank)
			}
		}
		if !walled {
			t.Out.Write(v, cardKind, lastWall)
		}
	}
	t.Counters.Add(step.InputNodes, inputNodes)
	return nil
}

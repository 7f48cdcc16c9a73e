package contract

import (
	"github.com/zeebo/xxh3"

	"hashtomin/internal/graph"
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
)

// contractionBytes is what a contraction keeps for each node: a label and a priority.
const contractionBytes = forest.LabelBytes + 4

// contraction is a union-find that is emptied into records whenever it is full.
type contraction struct {
	*forest.Forest
	// A set's label is its node of least hash, so tasks tend to choose the same ones.
	seed  uint64
	write func(member, label []byte, alone bool)

	member, label []byte
}

func newContraction(t *step.Task, extra int64, write func(member, label []byte, alone bool)) *contraction {
	return &contraction{Forest: forest.New(t.Budget, contractionBytes+extra), seed: t.Seed, write: write}
}

// flush writes every node with the label of its set, and forgets them all.
func (c *contraction) flush() {
	priority := offheap.Make[uint32](c.Len())
	defer offheap.Free(&priority)
	for n := range priority {
		c.member = c.Append(c.member[:0], uint32(n))
		priority[n] = uint32(xxh3.HashSeed(c.member, c.seed)) >> 1
		if c.member[0] == proxyMark { // A proxy lasts one round, so it labels nothing.
			priority[n] |= 1 << 31
		}
	}
	labels := c.Sets.Labels(byPriority{c.Table, priority})
	defer labels.Free()
	for n, label := range labels.Of {
		c.member, c.label = c.Append(c.member[:0], uint32(n)), c.Append(c.label[:0], label)
		c.write(c.member, c.label, labels.Size[label] == 1)
	}
	c.Clear()
}

// byPriority orders nodes by their priority, and then by their ids.
type byPriority struct {
	ids      *forest.Table
	priority []uint32
}

func (o byPriority) Less(a, b uint32) bool {
	return o.priority[a] < o.priority[b] || o.priority[a] == o.priority[b] && o.ids.Less(a, b)
}

func (byPriority) Prefetch([]uint32) {}

// contractEdges is the first job's map function.
func contractEdges(t *step.Task) error {
	var memberKey, labelKey []byte
	c := newContraction(t, 0, func(member, label []byte, _ bool) {
		memberKey, labelKey = node.AppendHashed(memberKey[:0], member, t.Seed), node.AppendHashed(labelKey[:0], label, t.Seed)
		t.Out.Write(memberKey, labelKind, labelKey)
	})
	defer c.Free()
	err := t.EachBatch(func(batch *graph.Batch) error {
		return c.Connect(batch, func() error {
			c.flush()
			return nil
		})
	})
	c.flush()
	return err
}

// contractState sends the nodes of a round's edges their labels, and hands each
// other record to visit.
func contractState(t *step.Task, visit func(key, kind, rider []byte)) error {
	c := newContraction(t, 0, func(member, label []byte, _ bool) { t.Out.Write(member, labelKind, label) })
	defer c.Free()
	for t.In.Next() {
		switch key, kind, value := t.In.Record().Cut2(); {
		case len(kind) == 0 || len(value) == 0:
			return step.ErrForeign
		case kind[0] == edgeKind[0]:
			if c.Sets.Union(c.Add(key), c.Add(value)); c.Full() {
				c.flush()
			}
		default:
			visit(key, kind, value)
		}
	}
	c.flush()
	return nil
}

package forest

import "hashtomin/internal/graph"

// SetBytes is the memory of Sets, for each node.
const SetBytes = 4

// Forest is a Table whose nodes are in Sets.
type Forest struct {
	*Table
	Sets Sets
}

// New returns an empty forest. Extra is the bytes that the caller will keep for
// each node, which count against the budget. Free must follow.
func New(budget, extra int64) *Forest {
	table := newTable(budget, SetBytes+extra)
	return &Forest{Table: table, Sets: NewSets(table.capacity())}
}

// NewForLabels returns a forest that will be sealed and then labelled. The
// labels take the room that sealing frees, so it holds more nodes than one from New.
func NewForLabels(budget int64) *Forest {
	f := New(budget, 0)
	f.perSealedNode = LabelBytes
	return f
}

// Capacity returns the most nodes that the forest will ever hold.
func (f *Forest) Capacity() int { return f.capacity() }

// Add is Table.Add; a new node is alone in its set.
func (f *Forest) Add(text []byte) uint32 {
	n := f.Table.Add(text)
	f.Sets.Grow(f.Len())
	return n
}

// Connect adds the edges of a batch, and calls whenFull each time the budget is spent.
// That must Clear the forest or return an error.
func (f *Forest) Connect(batch *graph.Batch, whenFull func() error) error {
	for ends := batch.Ends; len(ends) > 0; {
		stride := min(f.Stride(), len(ends))
		nodes := f.AddEnds(batch, ends[:stride])
		f.Sets.Grow(f.Len())
		f.Sets.UnionPairs(nodes)
		if ends = ends[stride:]; f.Full() {
			if err := whenFull(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Separate puts each node in a set alone.
func (f *Forest) Separate() {
	f.Sets.Clear()
	f.Sets.Grow(f.Len())
}

// Clear removes all nodes.
func (f *Forest) Clear() {
	f.reset()
	f.Sets.Clear()
}

// Free releases the memory.
func (f *Forest) Free() {
	f.free()
	f.Sets.Free()
}

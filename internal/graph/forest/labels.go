package forest

import "hashtomin/internal/spill/offheap"

// LabelBytes is the memory of Labels, for each node.
const LabelBytes = 8

// Labels name each set by one of its nodes.
type Labels struct {
	// Of is each node's label.
	Of []uint32
	// Size is the size of a label's set, and 0 for other nodes.
	Size []uint32
}

// Order ranks nodes. A Table is one.
type Order interface {
	Less(a, b uint32) bool
	// Prefetch is told of nodes that are about to be compared.
	Prefetch(nodes []uint32)
}

func newLabels(nodes int) Labels {
	return Labels{Of: offheap.Make[uint32](nodes), Size: offheap.Make[uint32](nodes)}
}

// Labels names each set by its least node. The result's Free must follow.
func (s *Sets) Labels(order Order) Labels {
	parent, l := s.parent, newLabels(len(s.parent))
	for n := range parent {
		parent[n] = parent[parent[n]]
	}
	var rivals [longestStride]uint32
	for start := 0; start < len(parent); start += len(rivals) {
		roots := parent[start:min(start+len(rivals), len(parent))]
		for i, root := range roots {
			rivals[i] = l.Of[root]
		}
		order.Prefetch(rivals[:len(roots)])
		for i, root := range roots {
			if n := uint32(start + i); n == root || order.Less(n, l.Of[root]) {
				l.Of[root] = n
			}
		}
	}
	for n, root := range parent {
		l.Of[n] = l.Of[root]
	}
	for _, label := range l.Of {
		l.Size[label]++
	}
	return l
}

// Between returns the labels of the nodes from start up to end. It needs no buffer.
func (l Labels) Between(start, end uint32, _ []uint32) []uint32 { return l.Of[start:end] }

// Sizes returns Size.
func (l Labels) Sizes() []uint32 { return l.Size }

// Free releases the memory.
func (l *Labels) Free() {
	offheap.Free(&l.Of)
	offheap.Free(&l.Size)
}

package forest

import (
	"math"
	"runtime"

	"hashtomin/internal/spill/offheap"
)

// MostLevels is how many levels a Hierarchy can tell apart.
const MostLevels = math.MaxUint8 + 1

// Hierarchy is a union-find for nested partitions, one for each level: nodes
// that are joined at a level are joined at all higher ones. Edges may come in
// any order, and none is kept.
//
// Each node has one link, to a parent that comes before it in Order, and the
// link has a level. The sets of a level are the trees of the links up to that
// level, so the top of such a tree is the first node of its set: its label.
type Hierarchy struct {
	*Table
	// Order is that of the ids, unless it is replaced before the first join.
	Order Order

	nodes  *Forest
	levels []uint8 // of each node's link; that of a root means nothing
}

// NewHierarchy takes the arguments of [New]. Free must follow.
func NewHierarchy(budget, extra int64) *Hierarchy {
	const levelBytes = 1
	nodes := New(budget, levelBytes+extra)
	return &Hierarchy{Table: nodes.Table, Order: nodes.Table, nodes: nodes, levels: offheap.Make[uint8](nodes.Capacity())}
}

// JoinPairs joins each two nodes of a list that AddEnds returned, at the level given for the pair.
func (h *Hierarchy) JoinPairs(nodes []uint32, levels []uint8) {
	h.nodes.Sets.Grow(h.Len())
	h.prefetch(nodes)
	for i, level := range levels {
		if a, b := nodes[2*i], nodes[2*i+1]; a != b {
			h.join(a, b, level)
		}
	}
}

// prefetch draws what joining some nodes starts with into the processor's cache.
func (h *Hierarchy) prefetch(nodes []uint32) {
	var parents [longestStride]uint32
	var sum uint8
	for i, n := range nodes {
		parents[i] = h.nodes.Sets.parent[n]
		sum += h.levels[n] + h.levels[parents[i]]
	}
	runtime.KeepAlive(sum)
	h.nodes.Sets.Prefetch(nodes)
	h.Order.Prefetch(parents[:len(nodes)])
}

func (h *Hierarchy) join(a, b uint32, level uint8) {
	parent := h.nodes.Sets.parent
	for {
		a, b = h.find(a, level), h.find(b, level)
		if a == b {
			return
		}
		if h.Order.Less(b, a) {
			a, b = b, a
		}
		oldParent, oldLevel := parent[b], h.levels[b]
		parent[b], h.levels[b] = a, level
		if oldParent == b {
			return
		}
		// The link that b had is at a higher level, where b is with a. So a can take it over.
		b, level = oldParent, oldLevel
	}
}

// find is Label, and shortens the path that it takes.
func (h *Hierarchy) find(n uint32, level uint8) uint32 {
	parent := h.nodes.Sets.parent
	for parent[n] != n && h.levels[n] <= level {
		if up := parent[n]; h.levels[up] <= h.levels[n] {
			parent[n] = parent[up]
		}
		n = parent[n]
	}
	return n
}

// Flatten points each link at the label of the link's level. Levels then rise along every path.
func (h *Hierarchy) Flatten() {
	parent := h.nodes.Sets.parent
	for n := range parent {
		parent[n] = h.find(uint32(n), h.levels[n])
	}
}

// Label returns the first node of a node's set at a level. It is quick after
// Flatten, and threads may call it side by side.
func (h *Hierarchy) Label(n uint32, level uint8) uint32 {
	parent := h.nodes.Sets.parent
	for h.levels[n] <= level && parent[n] != n {
		n = parent[n]
	}
	return n
}

// EachLink visits every node that has a parent.
func (h *Hierarchy) EachLink(visit func(child, parent uint32, level uint8)) {
	for n, parent := range h.nodes.Sets.parent {
		if parent != uint32(n) {
			visit(uint32(n), parent, h.levels[n])
		}
	}
}

// CountSizes needs a flattened hierarchy. For each level up to last, it sets sizes
// to the size of each label's set and to 0 for other nodes, and calls visit.
func (h *Hierarchy) CountSizes(sizes []uint32, last uint8, visit func(level uint8)) {
	parent := h.nodes.Sets.parent
	for n := range sizes {
		sizes[n] = 1
	}
	for level := range int(last) + 1 {
		for n, linked := range h.levels[:len(parent)] {
			if int(linked) == level && parent[n] != uint32(n) {
				sizes[parent[n]] += sizes[n]
				sizes[n] = 0
			}
		}
		visit(uint8(level))
	}
}

// Clear removes all nodes.
func (h *Hierarchy) Clear() { h.nodes.Clear() }

// Free releases the memory.
func (h *Hierarchy) Free() {
	h.nodes.Free()
	offheap.Free(&h.levels)
}

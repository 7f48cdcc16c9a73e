package forest

import (
	"runtime"

	"hashtomin/internal/spill/offheap"
)

// Sets are disjoint sets of nodes. A node's parent never has a higher number,
// so one sweep finds every root.
type Sets struct{ parent []uint32 }

// NewSets returns room for some nodes, at four bytes each. Free must follow.
func NewSets(capacity int) Sets { return Sets{offheap.Make[uint32](capacity)[:0]} }

// Grow adds nodes, each alone, until there are n.
func (s *Sets) Grow(n int) {
	from := len(s.parent)
	s.parent = s.parent[:n]
	for i := from; i < n; i++ {
		s.parent[i] = uint32(i)
	}
}

// Clear removes all nodes.
func (s *Sets) Clear() { s.parent = s.parent[:0] }

// Free releases the memory.
func (s *Sets) Free() { offheap.Free(&s.parent) }

// Find returns the root of a node's set, halving the path to it.
func (s *Sets) Find(n uint32) uint32 {
	parent := s.parent
	for {
		up := parent[n]
		above := parent[up]
		if above == up {
			return up
		}
		parent[n], n = above, above
	}
}

// Link merges the sets of two roots, and returns the root of both.
func (s *Sets) Link(a, b uint32) uint32 {
	s.parent[max(a, b)] = min(a, b)
	return min(a, b)
}

// Union merges the sets of two nodes, and reports whether they were apart.
func (s *Sets) Union(a, b uint32) bool {
	a, b = s.Find(a), s.Find(b)
	s.Link(a, b)
	return a != b
}

// UnionPairs is Union for each two nodes in a short list.
func (s *Sets) UnionPairs(nodes []uint32) {
	s.Prefetch(nodes)
	for i := 0; i+1 < len(nodes); i += 2 {
		s.Link(s.Find(nodes[i]), s.Find(nodes[i+1]))
	}
}

// Prefetch draws the start of some nodes' paths into the processor's cache.
func (s *Sets) Prefetch(nodes []uint32) {
	var sum uint32
	for _, n := range nodes {
		sum += s.parent[s.parent[n]]
	}
	runtime.KeepAlive(sum)
}

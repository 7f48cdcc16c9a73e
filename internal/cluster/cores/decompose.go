package cores

import (
	"cmp"
	"slices"
	"strings"

	"hashtomin/internal/graph/node"
)

// tree is a subtree of a set's spanning forest. The first trees are the nodes.
type tree struct {
	// up leads to a tree that holds this one, or is the tree itself.
	up int32
	// halves are the paper's split(C), and distance is that between them.
	halves   [2]int32
	distance float64
	// smallest is the node with the smallest id.
	smallest, size int32

	// core holds while the tree is a cluster of the whole graph's dendrogram.
	// Any other tree is a part of one, so its size is a lower bound.
	core bool
	// stopped holds once the cutoff of one of its nodes is reached.
	stopped bool
}

// decompose is algorithm 4, the minimal core decomposition, from the bottom up.
// It calls finished with each largest core that can merge no more.
//
// The edges come closest first, and include all that leave a core. So two cores
// are closest to each other if an edge joins them before any other ends either.
func (c *set) decompose(finished func(core int32)) {
	slices.SortFunc(c.edges, func(a, b edge) int {
		return cmp.Or(strings.Compare(a.rank, b.rank), cmp.Compare(a.to, b.to))
	})
	// end is told that a tree's next merge is with another, by an edge to the given node.
	end := func(this, other, far int32) {
		switch a, b := c.trees[this], c.trees[other]; {
		case !a.core:
		case b.stopped || !c.Rule.Allows(int64(a.size), int64(b.size)):
			finished(this)
		default:
			c.nodes[far].wanted = true
		}
	}
	for _, e := range c.edges {
		a := c.top(e.from)
		if e.to == noNode {
			if c.trees[a].core {
				finished(a)
			}
			c.trees[a].core, c.trees[a].stopped = false, true
		} else if b := c.top(e.to); a != b {
			if !c.trees[a].core || !c.trees[b].core {
				end(a, b, e.to)
				end(b, a, e.from)
			}
			c.unite(a, b, e.rank)
		}
	}
}

// top returns the largest tree that holds a node, halving the path to it.
func (c *set) top(n int32) int32 {
	for c.trees[n].up != n {
		above := c.trees[c.trees[n].up].up
		c.trees[n].up, n = above, above
	}
	return n
}

func (c *set) unite(left, right int32, rank string) {
	a, b := &c.trees[left], &c.trees[right]
	distance, _, _ := node.SplitRank([]byte(rank[:node.DistanceLength]))
	both := tree{
		up: int32(len(c.trees)), halves: [2]int32{left, right}, distance: distance,
		smallest: a.smallest, size: a.size + b.size, core: a.core && b.core, stopped: a.stopped || b.stopped,
	}
	if c.plainKey(b.smallest) < c.plainKey(a.smallest) {
		both.smallest = b.smallest
	}
	a.up, b.up = both.up, both.up
	c.trees = append(c.trees, both)
}

func (c *set) plainKey(n int32) string { return c.nodes[n].key[node.HashLength:] }

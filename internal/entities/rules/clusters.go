package rules

import (
	"hashtomin/internal/graph/forest"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/spill/offheap"
)

// clusters is Kruskal's algorithm on one component. The root of a set is its
// lowest node, which is its smallest id, and so its label.
type clusters struct {
	// merged follows every merge that the rules allow, and cut those that the size rule allows too.
	merged, cut forest.Sets
	// sizes is indexed by the roots of merged.
	sizes          []forest.Size
	sources, pairs *claims
	// columns holds, for each threshold, the clusters as they were there.
	columns []forest.Labels
}

func splitterBytes(p step.Params) int64 {
	const sizeBytes = 8
	return 2*forest.SetBytes + sizeBytes + 2*claimsBytes + forest.LabelBytes*int64(p.Rule.Columns())
}

// newClusters has room for so many nodes. Its free must follow.
func newClusters(nodes, columns int) *clusters {
	c := &clusters{
		merged: forest.NewSets(nodes), cut: forest.NewSets(nodes), sizes: offheap.Make[forest.Size](nodes),
		sources: newClaims(nodes), pairs: newClaims(nodes),
	}
	for range columns {
		c.columns = append(c.columns, forest.Labels{Of: offheap.Make[uint32](nodes), Size: offheap.Make[uint32](nodes)})
	}
	return c
}

func (c *clusters) free() {
	c.merged.Free()
	c.cut.Free()
	offheap.Free(&c.sizes)
	c.sources.free()
	c.pairs.free()
	for i := range c.columns {
		c.columns[i].Free()
	}
}

// reset starts a component, with each node alone.
func (c *clusters) reset(nodes int) {
	c.merged.Clear()
	c.merged.Grow(nodes)
	c.cut.Clear()
	c.cut.Grow(nodes)
	c.sizes = c.sizes[:nodes]
	for n := range c.sizes {
		c.sizes[n] = 1
	}
	c.sources.reset(nodes)
	c.pairs.reset(nodes)
}

// merge joins the clusters of two roots.
func (c *clusters) merge(a, b uint32, allows forest.SizeRule) {
	root := c.merged.Link(a, b)
	c.sources.merge(root, a, b)
	c.pairs.merge(root, a, b)
	if c.sizes[root].Merge(&c.sizes[a+b-root], allows) {
		c.cut.Link(a, b) // Neither has been cut before, so the roots are the same here.
	}
}

// record fills a column with the clusters as they are now.
func (c *clusters) record(column int) {
	labels := c.columns[column]
	clear(labels.Size[:len(c.sizes)])
	for n := range uint32(len(c.sizes)) {
		labels.Of[n] = c.cut.Find(n)
		labels.Size[labels.Of[n]]++
	}
}

package forest

import (
	"hashtomin/internal/spill/offheap"
	"hashtomin/internal/spill/radix"
)

// ClusterBytes is the memory of Clusters, for each node.
const ClusterBytes = 4

// closed marks the size of a cluster that merges no more. No size reaches it.
const closed = 1 << 31

// Clusters are sets whose root is always their smallest id. So labelling them
// compares no ids, and costs little however often it is done.
type Clusters struct {
	ids   *Table
	sets  Sets
	sizes []uint32
}

// Clusters takes over the forest's sets, with each node alone. Free must follow.
func (f *Forest) Clusters() *Clusters {
	f.Separate()
	c := &Clusters{ids: f.Table, sets: f.Sets, sizes: offheap.Make[uint32](f.Len())}
	for n := range c.sizes {
		c.sizes[n] = 1
	}
	return c
}

// Merge goes along edges in order, and asks before it joins two clusters. Once
// refused, neither grows again, and nor does any cluster that meets them: in
// the dendrogram, those merges lie above the refused one.
func (c *Clusters) Merge(edges []radix.Item, allows func(e radix.Item, sizeA, sizeB int64) bool) {
	var roots [longestStride]uint32
	for len(edges) > 0 {
		stride := edges[:min(len(edges), len(roots)/2)]
		for i, e := range stride {
			roots[2*i], roots[2*i+1] = c.sets.parent[e.A], c.sets.parent[e.B]
		}
		c.sets.Prefetch(roots[:2*len(stride)])
		c.ids.Prefetch(roots[:2*len(stride)])
		for _, e := range stride {
			switch a, b := c.sets.Find(e.A), c.sets.Find(e.B); {
			case a == b:
			case (c.sizes[a]|c.sizes[b])&closed != 0 || !allows(e, int64(c.sizes[a]), int64(c.sizes[b])):
				c.sizes[a] |= closed
				c.sizes[b] |= closed
			case c.ids.Less(a, b):
				c.absorb(a, b)
			default:
				c.absorb(b, a)
			}
		}
		edges = edges[len(stride):]
	}
}

func (c *Clusters) absorb(root, other uint32) {
	c.sets.parent[other] = root
	c.sizes[root] += c.sizes[other]
	c.sizes[other] = 0
}

// Labels returns the clusters as they are now. The result's Free must follow.
func (c *Clusters) Labels() Labels {
	l := newLabels(len(c.sizes))
	for n, size := range c.sizes {
		l.Of[n], l.Size[n] = c.sets.Find(uint32(n)), size&^closed
	}
	return l
}

// Free releases the memory.
func (c *Clusters) Free() { offheap.Free(&c.sizes) }

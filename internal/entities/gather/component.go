package gather

import (
	"bytes"
	"iter"
	"math"
	"sort"

	"hashtomin/internal/spill/offheap"
)

// Component is a set of nodes, numbered from 0 in id order, with the distinct
// pairs among them. It is valid during one visit.
type Component struct {
	// Label is a key.
	Label []byte
	// Apart and Edges can each be read once, and only in this order.
	// Edges come in the order in which they merge.
	Apart, Edges iter.Seq[Edge]

	// The key of node n is keys[ends[n]:ends[n+1]].
	keys []byte
	ends []int64

	budget, nodeBytes int64
}

// Edge joins two nodes of a component. A is the smaller.
type Edge struct {
	Distance float64
	A, B     uint32
}

const (
	endBytes = 8
	// leastNodes fit in any budget.
	leastNodes = 2
	longestKey = 16 << 10
	// mostNodes lets 32 bits hold the sum of two numbers of nodes.
	mostNodes = math.MaxInt32
)

// newComponent returns an empty component. Its free must follow.
func newComponent(budget, visitorBytes int64) *Component {
	c := &Component{budget: budget, nodeBytes: endBytes + visitorBytes}
	c.keys = offheap.Make[byte](int(budget) + leastNodes*longestKey)[:0]
	c.ends = offheap.Make[int64](int(budget/c.nodeBytes) + leastNodes + 1)[:1]
	return c
}

func (c *Component) free() {
	offheap.Free(&c.keys)
	offheap.Free(&c.ends)
}

// Len returns the number of nodes.
func (c *Component) Len() int { return len(c.ends) - 1 }

// Key returns a node's key.
func (c *Component) Key(n uint32) []byte { return c.keys[c.ends[n]:c.ends[n+1]] }

func (c *Component) fits(nodes, keyBytes int64) bool {
	return nodes <= leastNodes || nodes <= mostNodes && nodes*c.nodeBytes+keyBytes <= c.budget
}

// add takes keys in rising order.
func (c *Component) add(key []byte) {
	c.keys = append(c.keys, key...)
	c.ends = append(c.ends, int64(len(c.keys)))
}

func (c *Component) find(key []byte) (n uint32, found bool) {
	at, found := sort.Find(c.Len(), func(n int) int { return bytes.Compare(key, c.Key(uint32(n))) })
	return uint32(at), found
}

// clear removes the nodes. After many, it also gives back their memory, which
// the next component may need in other proportions.
func (c *Component) clear() {
	if len(c.keys) > 1<<20 {
		c.free()
		fresh := newComponent(c.budget, c.nodeBytes-endBytes)
		c.keys, c.ends = fresh.keys, fresh.ends
	}
	c.keys, c.ends = c.keys[:0], c.ends[:1]
}

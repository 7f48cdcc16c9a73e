package cores

import (
	"bytes"
	"fmt"

	"github.com/dustin/go-humanize"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// What a set takes on the Go heap beside its text, with room for slices and
// maps to grow.
const (
	nodeBytes   = 320
	columnBytes = 8
	entryBytes  = 96
)

// set is C(v) in memory, with the nodes just outside it.
type set struct {
	*step.Task
	v []byte
	// size is |C(v)|.
	size int
	held int64

	numbers map[string]int32
	nodes   []vertex
	edges   []edge
	trees   []tree

	clusterOf []int32 // for each node and column
	pending   []int32
	text      []byte
}

type vertex struct {
	key string
	// open holds for a member that is in no finished core.
	open bool
	// wanted holds for the far end of an open core's closest edge.
	wanted bool
}

// edge is an entry of a member's adjacency list.
type edge struct {
	rank     string
	from, to int32
}

// noNode is the far end of a cutoff. It sorts before every node.
const noNode = -1

// growthStep merges what was hashed to each node, and decomposes the result.
func growthStep(s strategy) *step.Step {
	return &step.Step{
		Name:  "cores-grow-" + s.name,
		About: "merge the sets that " + s.name + " sent, and split their finished cores into clusters",
		Map:   passing(memberTag),
		Reduce: func(t *step.Task) error {
			t.Counters.Add(statePairs, 0)
			t.Counters.Add(nextPairs, 0)
			c := &set{Task: t}
			for sets := streaming.NewGroups(t.In); sets.Next(); {
				if err := c.merge(sets); err != nil {
					return err
				}
				t.Counters.Add(statePairs, int64(c.size))
				c.decompose(c.split)
				s.keep(c)
			}
			return nil
		},
	}
}

// merge reads the members of one set. If they do not fit, it only counts them.
func (c *set) merge(sets *streaming.Groups) error {
	c.v, c.size, c.held = sets.Key(), 0, 0
	clear(c.nodes)
	clear(c.edges)
	c.numbers, c.nodes, c.edges, c.trees = map[string]int32{}, c.nodes[:0], c.edges[:0], c.trees[:0]
	var member []byte
	var edges int
	for sets.NextDistinct() {
		tag, u, fields := sets.Value().Cut2()
		listed, valid := readEntry(fields)
		if !valid && len(fields) > 0 || !bytes.Equal(tag, memberTag) || !node.IsHashed(u) || !node.IsHashed(c.v) {
			return step.ErrForeign
		}
		if !bytes.Equal(u, member) {
			member, c.size = append(member[:0], u...), c.size+1
		}
		if !listed.isCutoff() {
			edges++
		}
		if c.held <= c.Budget {
			c.add(u, listed)
		}
	}
	if c.held > c.Budget {
		return tooBig(c.v, fmt.Sprintf("%s nodes with %s edges", humanize.Comma(int64(c.size)), humanize.Comma(int64(edges))))
	}
	return nil
}

// add takes a member, and an entry of its list unless it came without.
func (c *set) add(u []byte, listed entry) {
	e := edge{rank: string(listed.rank), from: c.number(u), to: noNode}
	c.nodes[e.from].open = true
	if e.rank == "" {
		return
	}
	if listed.isCutoff() {
		// The list is whole, and a singleton is always a core.
		c.trees[e.from].core = true
	} else {
		e.to = c.number(listed.to)
	}
	c.edges, c.held = append(c.edges, e), c.held+entryBytes+int64(len(e.rank))
}

func (c *set) number(u []byte) int32 {
	n, known := c.numbers[string(u)]
	if !known {
		n = int32(len(c.nodes))
		c.nodes = append(c.nodes, vertex{key: string(u)})
		c.trees = append(c.trees, tree{up: n, smallest: n, size: 1})
		c.numbers[c.nodes[n].key] = n
		c.held += nodeBytes + columnBytes*int64(c.Rule.Columns()) + 2*int64(len(u))
	}
	return n
}

func tooBig(v []byte, size string) error {
	return step.TooBig(fmt.Sprintf("the set of node %q (%s)", node.AppendID(nil, node.KeyOf(v)), size),
		"raise --memory, or use --algorithm auto, which holds no such set")
}

// tooManyNeighbours is tooBig for a set that starts too large.
func tooManyNeighbours(v []byte, seen int) error {
	return tooBig(v, humanize.Comma(int64(seen))+" nodes or more")
}

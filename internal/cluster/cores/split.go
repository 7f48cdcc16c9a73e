package cores

import (
	"math"
	"slices"
	"strconv"
)

// split is algorithm 6. It cuts a finished core, which may have merged too far,
// into its clusters for each column, and writes the labels of each of its nodes.
func (c *set) split(core int32) {
	columns := c.Rule.Columns()
	c.clusterOf = slices.Grow(c.clusterOf[:0], len(c.nodes)*columns)[:len(c.nodes)*columns]
	for column := range columns {
		c.descend(core, func(part int32) (intoHalves bool) {
			if !c.valid(part, column) {
				return true
			}
			c.eachNode(part, func(n int32) { c.clusterOf[int(n)*columns+column] = part })
			return false
		})
	}
	c.eachNode(core, func(n int32) {
		c.nodes[n].open = false
		c.writeLabels(n, c.clusterOf[int(n)*columns:][:columns])
	})
}

// valid reports whether a column's rule lets the halves of a core merge.
func (c *set) valid(core int32, column int) bool {
	farthest := math.Inf(1)
	if len(c.Rule.Thresholds) > 0 {
		farthest = c.Rule.Distance(c.Rule.Thresholds[column])
	}
	t := c.trees[core]
	return t.size == 1 || t.distance <= farthest && c.Rule.Allows(int64(c.trees[t.halves[0]].size), int64(c.trees[t.halves[1]].size))
}

// descend visits a tree, and its halves if visit asks for them. A tree may be
// as deep as it is large, so the stack is ours. Calls may nest.
func (c *set) descend(root int32, visit func(part int32) (intoHalves bool)) {
	floor := len(c.pending)
	for c.pending = append(c.pending, root); len(c.pending) > floor; {
		part := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		if visit(part) {
			c.pending = append(c.pending, c.trees[part].halves[:]...)
		}
	}
}

func (c *set) eachNode(root int32, visit func(n int32)) {
	c.descend(root, func(part int32) bool {
		if c.trees[part].size == 1 {
			visit(part)
		}
		return c.trees[part].size > 1
	})
}

func (c *set) writeLabels(n int32, clusters []int32) {
	c.text = append(append(append(c.text[:0], c.nodes[n].key...), '\t'), labelsTag...)
	for _, cluster := range clusters {
		c.text = append(append(append(c.text, '\t'), c.plainKey(c.trees[cluster].smallest)...), '\t')
		c.text = strconv.AppendInt(c.text, int64(c.trees[cluster].size), 10)
	}
	c.Out.Write(c.text)
}

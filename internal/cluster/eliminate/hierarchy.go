package eliminate

import (
	"bytes"

	"hashtomin/internal/graph/forest"
	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
)

// onlyThresholds reports whether a rule has so few levels that a task can keep
// a forest.Hierarchy, at one byte for each node, where a spanningForest takes 32.
func onlyThresholds(rule step.Rule) bool {
	return !rule.HasSize() && len(rule.Thresholds) > 0 && len(rule.Thresholds) <= forest.MostLevels
}

// readHierarchy joins the ends of each edge at its threshold.
func readHierarchy(t *step.Task, source edgeSource, h *forest.Hierarchy, whenFull func() error) error {
	levels := newLevels(t.Rule)
	var numbers []uint8
	add := func(ends []uint32, weights []float64) {
		numbers = numbers[:0]
		for _, weight := range weights {
			numbers = append(numbers, uint8(levels.number(t.Rule.Distance(weight))))
		}
		h.JoinPairs(ends, numbers)
	}
	return readEdges(source, h.Table, add, whenFull)
}

// byHash orders nodes as the rounds do. A mapper's hierarchy in this order has
// made the moves of many rounds already, so most of its nodes are leaves.
type byHash struct {
	*forest.Table
	seed       uint64
	id, hashes []byte
}

func (o *byHash) Less(a, b uint32) bool {
	o.hashes = o.appendHash(o.appendHash(o.hashes[:0], a), b)
	order := bytes.Compare(o.hashes[:node.HashLength], o.hashes[node.HashLength:])
	return order < 0 || order == 0 && o.Table.Less(a, b)
}

func (o *byHash) appendHash(dst []byte, n uint32) []byte {
	o.id = o.Append(o.id[:0], n)
	return node.AppendHash(dst, o.id, o.seed)
}

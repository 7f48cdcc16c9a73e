package eliminate

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
)

// ownLevel is where a node rides on itself. It sorts below every other level.
var ownLevel = []byte("+")

// ladder holds a rule's thresholds, closest first, and gives edges their levels.
//
// Under a size rule the order of all merges matters, so a level is an edge's
// rank. Otherwise it is just the edge's distance, rounded up to a threshold.
type ladder struct {
	exact     bool
	distances []float64
	levels    [][]byte
	// columns is the place of each threshold in the result.
	columns []int
}

func newLadder(rule step.Rule) *ladder {
	given := []float64{math.Inf(1)}
	if len(rule.Thresholds) > 0 {
		given = nil
	}
	for _, threshold := range rule.Thresholds {
		given = append(given, rule.Distance(threshold))
	}
	l := &ladder{exact: rule.HasSize()}
	for column := range given {
		l.columns = append(l.columns, column)
	}
	slices.SortStableFunc(l.columns, func(a, b int) int { return cmp.Compare(given[a], given[b]) })
	for _, column := range l.columns {
		l.distances, l.levels = append(l.distances, given[column]), append(l.levels, node.AppendDistance(nil, given[column]))
	}
	return l
}

// key orders edges in memory as their levels do, but for ties.
func (l *ladder) key(distance float64) uint64 {
	if l.exact {
		return node.OrderedBits(distance)
	}
	var rung uint64
	for _, threshold := range l.distances {
		if threshold < distance {
			rung++
		}
	}
	return rung
}

func (l *ladder) distance(key uint64) float64 {
	if l.exact {
		return node.FromOrderedBits(key)
	}
	return l.distances[key]
}

// appendLevel takes the edge's ends as plain keys.
func (l *ladder) appendLevel(dst []byte, key uint64, a, b []byte) []byte {
	if l.exact {
		return node.AppendRank(dst, l.distance(key), a, b)
	}
	return append(dst, l.levels[key]...)
}

// below returns how many thresholds a level lies beyond.
func (l *ladder) below(level []byte) int {
	n, _ := slices.BinarySearchFunc(l.levels, level[:min(len(level), node.DistanceLength)], bytes.Compare)
	return n
}

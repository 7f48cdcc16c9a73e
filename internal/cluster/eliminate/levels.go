package eliminate

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
)

// lowestLevel sorts below the level of any edge of the input. At it, a node is its own member.
var lowestLevel = []byte("+")

// levels gives edges their levels: as text in records, and as numbers in memory.
type levels struct {
	// exact gives each edge a level of its own. Otherwise a level is a threshold.
	exact bool
	// thresholds are closest first. A rule without any has one, at infinity.
	thresholds []threshold
}

type threshold struct {
	distance float64
	level    []byte
	// column is the place of its labels in the result.
	column int
}

func newLevels(rule step.Rule) *levels {
	l := &levels{exact: rule.HasSize()}
	for column := range rule.Columns() {
		distance := math.Inf(1)
		if len(rule.Thresholds) > 0 {
			distance = rule.Distance(rule.Thresholds[column])
		}
		l.thresholds = append(l.thresholds, threshold{distance, node.AppendDistance(nil, distance), column})
	}
	slices.SortStableFunc(l.thresholds, func(a, b threshold) int { return cmp.Compare(a.distance, b.distance) })
	return l
}

// number orders distances as their levels do, but that exact levels also break ties.
func (l *levels) number(distance float64) uint64 {
	if l.exact {
		return node.OrderedBits(distance)
	}
	var below uint64
	for i := range l.thresholds {
		if l.thresholds[i].distance < distance {
			below++
		}
	}
	return below
}

// distance returns the farthest distance that has a number.
func (l *levels) distance(number uint64) float64 {
	if l.exact {
		return node.FromOrderedBits(number)
	}
	return l.thresholds[number].distance
}

// appendLevel appends the level of an edge, whose ends are given as plain keys.
func (l *levels) appendLevel(dst []byte, number uint64, a, b []byte) []byte {
	if l.exact {
		return node.AppendRank(dst, l.distance(number), a, b)
	}
	return append(dst, l.thresholds[number].level...)
}

// thresholdsBelow returns how many thresholds leave out an edge of this level.
func (l *levels) thresholdsBelow(level []byte) int {
	distance := level[:min(len(level), node.DistanceLength)]
	n, _ := slices.BinarySearchFunc(l.thresholds, distance, func(t threshold, distance []byte) int {
		return bytes.Compare(t.level, distance)
	})
	return n
}

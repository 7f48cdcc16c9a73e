package generate

import (
	"math"
	"math/bits"
	"slices"
)

type shape struct {
	name string
	// edgesPerNode is the default for a shape whose edge count can be chosen.
	edgesPerNode int64
	appendID     func(dst []byte, node uint64) []byte
	build        func(nodes, edges uint64, dice random) graph
}

// graph has numbered slots, each of which holds one edge or none.
type graph struct {
	slots uint64
	edge  func(slot uint64) (source, target uint64, filled bool)
}

var shapes = []shape{
	{"path", 0, appendNumber, tree(func(node uint64) uint64 { return node - 1 })},
	{"tree", 0, appendNumber, tree(func(node uint64) uint64 { return (node - 1) / 2 })},
	{"grid", 0, appendNumber, grid},
	{"star", 0, appendNumber, tree(func(uint64) uint64 { return 0 })},
	{"rmat", 16, appendNumber, rmat},
	{"entities", 0, appendRecordID, entities},
	{"random", 2, appendNumber, uniform},
}

// Shapes lists the values of Spec.Shape.
func Shapes() []string {
	names := make([]string, len(shapes))
	for i, shape := range shapes {
		names[i] = shape.name
	}
	return names
}

func findShape(name string) (shape, bool) {
	if i := slices.Index(Shapes(), name); i >= 0 {
		return shapes[i], true
	}
	return shape{}, false
}

// loneNode is a self-loop, the only way for a node without edges to appear.
var loneNode = graph{1, func(uint64) (uint64, uint64, bool) { return 0, 0, true }}

// tree joins every node but 0 to its parent.
func tree(parent func(node uint64) uint64) func(uint64, uint64, random) graph {
	return func(nodes, _ uint64, _ random) graph {
		if nodes == 1 {
			return loneNode
		}
		return graph{nodes - 1, func(slot uint64) (uint64, uint64, bool) {
			return parent(slot + 1), slot + 1, true
		}}
	}
}

// grid fills a square row by row. A node's two slots lead right and down.
func grid(nodes, _ uint64, _ random) graph {
	if nodes == 1 {
		return loneNode
	}
	width := uint64(math.Ceil(math.Sqrt(float64(nodes))))
	return graph{2 * nodes, func(slot uint64) (uint64, uint64, bool) {
		node := slot / 2
		if slot%2 == 0 {
			return node, node + 1, node+1 < nodes && (node+1)%width != 0
		}
		return node, node + width, node+width < nodes
	}}
}

// uniform draws both ends of every edge at random.
func uniform(nodes, edges uint64, dice random) graph {
	return graph{edges, func(slot uint64) (uint64, uint64, bool) {
		return dice.below(2*slot, nodes), dice.below(2*slot+1, nodes), true
	}}
}

// rmat places each edge by choosing a quarter of the adjacency matrix again
// and again, with the odds of Graph500: 57, 19, 19 and 5 in 100.
func rmat(nodes, edges uint64, dice random) graph {
	quarters := slices.Concat(
		slices.Repeat([]uint8{0b00}, 57), slices.Repeat([]uint8{0b01}, 19),
		slices.Repeat([]uint8{0b10}, 19), slices.Repeat([]uint8{0b11}, 5))
	scale := bits.Len64(nodes - 1)
	return graph{edges, func(slot uint64) (source, target uint64, filled bool) {
		rolls := dice.split(slot)
		for attempt := uint64(0); ; attempt++ {
			source, target = 0, 0
			var roll, percent uint64
			for level := range uint64(scale) {
				if level%6 == 0 { // One roll has the bits for six choices.
					roll = rolls.at(attempt<<6 | level)
				}
				percent, roll = bits.Mul64(roll, 100)
				quarter := uint64(quarters[percent])
				source, target = source<<1|quarter>>1, target<<1|quarter&1
			}
			if source < nodes && target < nodes {
				return source, target, true
			}
		}
	}}
}

// entityBlock is how many consecutive nodes are cut into entities at a time.
const entityBlock = 16

// entities are what a record matcher gives: mostly pairs, seldom over eight.
// Each node but an entity's first is matched to an earlier one; half of the
// larger entities have one redundant match.
func entities(nodes, _ uint64, dice random) graph {
	sizes, matches := dice.split(0), dice.split(1)
	return graph{nodes, func(node uint64) (uint64, uint64, bool) {
		first, end := entityOf(node, nodes, sizes)
		if node > first {
			return first + matches.below(node, node-first), node, true
		}
		size := end - first
		return end - 1, first, size == 1 || size > 2 && matches.below(node, 2) == 0
	}}
}

func entityOf(node, nodes uint64, sizes random) (first, end uint64) {
	end = node - node%entityBlock
	blockEnd := min(end+entityBlock, nodes)
	for end <= node {
		first = end
		end = first + 2 + uint64(bits.TrailingZeros64(sizes.at(first)))
		if end+1 >= blockEnd {
			end = blockEnd
		}
	}
	return first, end
}

package columns

import (
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

// These tell package detect whether a row of text reads like a header.

func isNodeName(name string) bool {
	return HasIDPart(name) || slices.Contains([]string{"node", "nodes", "vertex", "vertices", "name", "ids"}, strings.ToLower(name))
}

// IsNodeHeader reports whether cells read like the header of a node file.
func IsNodeHeader(cells []string) bool {
	return slices.ContainsFunc(cells, isNodeName) && !slices.ContainsFunc(cells, dialect.IsNumber)
}

// HasUsualNames reports whether cells read like the header of an edge list.
func HasUsualNames(cells []string) bool {
	if len(cells) < 2 || slices.ContainsFunc(cells, dialect.IsNumber) {
		return false
	}
	ids := those(cells, HasIDPart)
	return HasPair(cells) || len(ids) > 1 || len(ids) == 1 && !strings.Contains(ids[0], " ") ||
		len(cells) > 2 && slices.Contains(weightWords, strings.ToLower(cells[2])) || namesTriples(cells)
}

// namesTriples knows head, relation, tail.
func namesTriples(cells []string) bool {
	isRelation := func(cell string) bool { return hasOnly(wordsOf(cell), relationWords) }
	return slices.ContainsFunc(cells, isRelation) && hasNaming(cells, func(n naming) bool { return n.rank > unrelated && len(n.stem) == 0 })
}

// HasPair reports whether two of the cells differ by a side in a way that ids rarely do.
func HasPair(cells []string) bool {
	return hasNaming(cells, func(n naming) bool { return n.rank >= node || n.rank >= attribute && n.saysWhichIsSource() })
}

// NameNodes reports whether two of the cells are surely the names of two ends.
func NameNodes(cells []string) bool {
	return hasNaming(cells, func(n naming) bool { return n.rank >= node })
}

// NameThings reports whether two of the cells are such as gene1 and gene2, which may be names or ids.
func NameThings(cells []string) bool {
	return !slices.ContainsFunc(cells, dialect.IsNumber) && hasNaming(cells, func(n naming) bool { return n.rank == thing })
}

func hasNaming(cells []string, matches func(naming) bool) (found bool) {
	eachNaming(cells, func(_, _ int, n naming) { found = found || matches(n) })
	return found
}

package columns

import (
	"fmt"
	"slices"
)

// pair is two columns that might be the ends of an edge.
type pair struct {
	source, target *column
	// naming is zero unless their names differ by a side.
	naming
}

func (p pair) String() string { return fmt.Sprintf("%s and %s", p.source, p.target) }

func (p pair) ends() []*column { return []*column{p.source, p.target} }

func (p pair) has(c *column) bool { return p.source == c || p.target == c }

func (p pair) is(other pair) bool { return p.has(other.source) && p.has(other.target) }

func (p pair) touches(other pair) bool { return p.has(other.source) || p.has(other.target) }

func (p pair) isNumeric() bool { return p.source.isNumeric() && p.target.isNumeric() }

// oriented puts the left column first, unless the names say which is the source.
func (p pair) oriented() pair {
	if p.source.at > p.target.at && !p.saysWhichIsSource() {
		p.source, p.target = p.target, p.source
	}
	return p
}

// shared counts the values that stand in both columns.
func (p pair) shared() (count int) {
	for value := range p.source.counts {
		if p.target.counts[value] > 0 {
			count++
		}
	}
	return count
}

func (p pair) distinct() int { return len(p.source.counts) + len(p.target.counts) - p.shared() }

// likeness is how much the values of two columns look like the same kind of thing.
type likeness int

const (
	// unlike is numbers beside words.
	unlike likeness = iota
	sameKind
	sameStyle
	samePrefix
	overlapping
)

func (p pair) likeness() likeness {
	a, b := p.source, p.target
	switch {
	case a.isNumeric() && b.isWords(), a.isWords() && b.isNumeric():
		return unlike
	case p.overlaps():
		return overlapping
	case p.sharesPrefix():
		return samePrefix
	case a.style != "" && a.style == b.style:
		return sameStyle
	}
	return sameKind
}

func (p pair) sharesPrefix() bool { return p.source.prefix != "" && p.source.prefix == p.target.prefix }

// overlaps asks more of numbers than of text, since small ones meet by chance.
func (p pair) overlaps() bool {
	const fewestShared, fewestDistinct = 3, 6
	if p.isNumeric() {
		return p.shared() >= fewestShared && min(len(p.source.counts), len(p.target.counts)) >= fewestDistinct
	}
	return p.shared() > 0
}

// mostlyAgrees reports whether a row tends to have one value on both sides, as compared attributes do.
func (p pair) mostlyAgrees() bool {
	equal := 0
	for i, value := range p.source.cells {
		if value != "" && value == p.target.cells[i] {
			equal++
		}
	}
	return equal > 0 && 2*equal >= p.source.filled
}

// isOneValue reports whether both sides of every row say the same, such as family 0.
func (p pair) isOneValue() bool {
	return p.source.isConstant() && p.target.isConstant() && p.shared() == 1
}

// repeatsCells reports whether two pairs hold the very same values, so that either will do.
func (p pair) repeatsCells(other pair) bool {
	return p.source.filled > 0 && slices.Equal(p.source.cells, other.source.cells) && slices.Equal(p.target.cells, other.target.cells)
}

// splitBy returns a value of the pair that stands beside two different values
// of another pair, and so names two things. It returns "" if there is none.
func (p pair) splitBy(other pair) string {
	beside := map[string]string{}
	for side, c := range p.ends() {
		for i, value := range c.cells {
			now := other.ends()[side].cells[i]
			if value == "" || now == "" {
				continue
			}
			if before, seen := beside[value]; seen && before != now {
				return value
			}
			beside[value] = now
		}
	}
	return ""
}

package columns

import (
	"cmp"
	"fmt"
	"slices"
)

// Where no name decides, the ends are the first two columns, unless their values speak against it.

// objections are the reasons why a column is no end, given the column that would be the other.
var objections = []struct {
	says  string
	holds func(c, other *column) bool
}{
	{"holds measurements", func(c, _ *column) bool { return c.hasFractions() }},
	{"holds times or truth values", func(c, other *column) bool { return c.kind == Other && other.kind != Other }},
	{"holds times", func(c, other *column) bool {
		return c.at == 0 && c.isUnixTime() && slices.IsSorted(c.numbers) && other.style == "number"
	}},
	{"counts the rows", func(c, other *column) bool {
		return c.at == 0 && c.countsRows() && (hasOnly(c.words, counterWords) || other.isWords() && c.numbers[0] <= 1)
	}},
	{"repeats a few words", func(c, other *column) bool {
		// In a sorted edge list the first column repeats too, so only a name can tell against that.
		return c.isWords() && c.repeats() && (c.at > other.at || hasAny(c.words, relationWords)) && (c.prefix == "" || c.prefix != other.prefix)
	}},
}

var (
	counterWords  = []string{"row", "rowid", "rownum", "line", "index", "idx", "pair", "edge", "no", "nr", "num", "number", "n"}
	relationWords = []string{"type", "kind", "relation", "relationship", "interaction", "predicate", "method", "rule", "status"}
)

// objection says why the pair is not two ends, or returns "".
func (p pair) objection() string {
	if p.likeness() == overlapping && !p.source.countsRows() {
		return ""
	}
	for _, objection := range objections {
		for side, c := range p.ends() {
			if objection.holds(c, p.ends()[1-side]) {
				return fmt.Sprintf("%s %s", c, objection.says)
			}
		}
	}
	return ""
}

// byValues takes the first two columns, unless another two look more like ends.
func (s *chooser) byValues(free []*column) (pair, error) {
	leading := s.leadingPair(free)
	objection := leading.objection()
	if objection != "" && leading.target.isWords() && leading.target.repeats() && s.isRagged() {
		return pair{}, s.ask(objection+", and some rows list several neighbours, as in a SIF file", "--input-format sif", s.endOptions(leading))
	}
	rivals := those(likeliestPairs(s.possibleEnds(free)), func(p pair) bool { return !p.is(leading) })
	alternatives := rivals[:min(len(rivals), 3)]
	if objection == "" {
		// Two further columns that look alike, such as the names of both records, prove nothing,
		// unless they hold serial ids and the first two might be positions or flags.
		isWeak := s.Names == nil && (leading.isNumeric() || leading.likeness() == unlike)
		rivals = those(rivals, func(p pair) bool { return p.touches(leading) || isWeak && p.sharesPrefix() })
	}
	if len(rivals) == 0 {
		s.warnOfOddEnds(leading, free)
		s.because("%s come first, and no other two columns look more like ends", leading)
		return leading, nil
	}
	rival := rivals[0]
	ours, theirs := leading.likeness(), rival.likeness()
	switch {
	case objection != "" && theirs >= samePrefix && (len(rivals) == 1 || rivals[1].likeness() < theirs):
		s.because("%s, and the values of %s look alike", objection, rival)
		if theirs < overlapping && !rival.touches(leading) || leading.target.repeats() {
			s.warn("%s, so %s are taken for the ends: confirm with %s", objection, rival, s.endOptions(rival))
		}
		return rival, nil
	case objection != "" && (theirs >= sameStyle || theirs >= ours),
		theirs >= samePrefix && theirs > ours && (ours < sameStyle || !leading.isNumeric() && (s.Names == nil || !rival.has(leading.source))):
		doubt := cmp.Or(objection, fmt.Sprintf("%s look more alike than %s", rival, leading))
		return pair{}, s.ask(doubt+", so "+unclearEnds, s.eachEndOptions(append(alternatives, leading))...)
	case theirs > ours:
		s.warnOfRival(leading, rival)
	default:
		s.warnOfOddEnds(leading, free)
	}
	s.because("%s come first, and their values fit", leading)
	return leading, nil
}

// possibleEnds leaves out the columns that are something else, and the only one that can be the weight.
func (s *chooser) possibleEnds(free []*column) []*column {
	numeric := those(free, (*column).isNumeric)
	return those(free, func(c *column) bool {
		isWeight := c.isNamedAsWeight() || s.Weighted && s.chosen.Weight == "" && len(free) == 3 && c.at == 2 &&
			c.isNumeric() && !numeric[0].hasFractions() && (len(numeric) < 3 || !numeric[1].hasFractions())
		isRowNumber := c.at == 0 && c.countsRows() && (s.Names != nil || len(numeric) == 1)
		return c.filled > 0 && c.kind != Other && !c.hasFractions() && !isWeight && !isRowNumber && !c.isNamedAsCount() && (c.at == 0 || !c.repeats())
	})
}

// likeliestPairs lists the pairs among some columns whose values look alike, the most alike first.
func likeliestPairs(columns []*column) (pairs []pair) {
	const most = 16
	columns = columns[:min(len(columns), most)]
	likenesses := map[[2]*column]likeness{}
	for i, source := range columns {
		for _, target := range columns[i+1:] {
			p := pair{source: source, target: target}
			if alike := p.likeness(); alike > unlike && !p.mostlyAgrees() {
				pairs, likenesses[[2]*column{source, target}] = append(pairs, p), alike
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int {
		return cmp.Compare(likenesses[[2]*column{b.source, b.target}], likenesses[[2]*column{a.source, a.target}])
	})
	return pairs
}

func (s *chooser) warnOfRival(leading, rival pair) {
	s.warn("%s are taken for the ends because they come first: confirm with %s, or give %s", leading, s.endOptions(leading), s.endOptions(rival))
}

// warnOfOddEnds doubts first columns that are taken only because there is nothing better.
func (s *chooser) warnOfOddEnds(leading pair, free []*column) {
	if s.labelsRows(free[0]) && free[0].isWords() && leading.isNumeric() {
		s.warn("the names in column 1 are passed over: confirm with %s, or give --input-format matrix --bipartite if they name the rows of a matrix", s.endOptions(leading))
		return
	}
	for _, c := range leading.ends() {
		if (c.hasFractions() || c.isNamedAsWeight() || c.isNamedAsCount()) && leading.likeness() < overlapping {
			s.warn("%s looks like a measurement, and is read as ids: confirm with %s", c, s.endOptions(leading))
			return
		}
	}
	// A row number and two ids look like a node, its nearest neighbour and a distance.
	first, second := leading.source, leading.target
	if first.countsRows() && first.numbers[0] <= 1 && !second.countsRows() && (len(s.Rows) > 2 || s.Names != nil) {
		later := those(s.possibleEnds(free), func(c *column) bool { return c.at > second.at && c.kind == second.kind })
		if len(later) > 0 {
			s.warnOfRival(leading, pair{source: second, target: later[0]})
		}
	}
}

// isRagged reports whether rows of three fields or more differ in their length.
func (s *chooser) isRagged() bool {
	long := those(s.Rows, func(row []string) bool { return len(row) > 2 })
	return s.Names == nil && slices.ContainsFunc(long, func(row []string) bool { return len(row) != len(long[0]) })
}

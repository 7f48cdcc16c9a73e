package columns

import (
	"cmp"
	"slices"

	"hashtomin/internal/input/dialect"
)

// An endsRule weighs one kind of evidence on the free columns. It finds the
// ends, or refuses the table, or returns nil and leaves it to the next rule.
type endsRule func(free []*column) (*pair, error)

// findEnds tries the strongest evidence first. The last rule always has an answer.
func (s *chooser) findEnds(free []*column) (pair, error) {
	if len(free) < 2 {
		return pair{}, dialect.Badf("no column is left for the other end of an edge: give --source and --target")
	}
	for _, rule := range []endsRule{s.bySidedIDs, s.byLeadingSides, s.byIDNames, s.byIndexOfPairs, s.byOtherSides} {
		ends, err := rule(free)
		if err != nil {
			return pair{}, err
		}
		if ends != nil {
			return *ends, nil
		}
	}
	return s.byValues(free)
}

// bySidedIDs knows source and target, id1 and id2, unique_id_l and unique_id_r.
func (s *chooser) bySidedIDs(free []*column) (*pair, error) {
	pairs := s.candidatePairs(free)
	if len(pairs) == 0 || pairs[0].rank < someID {
		return nil, nil
	}
	best := pairs[0]
	rivals := those(pairs[1:], func(other pair) bool {
		if other.rank == best.rank {
			return best.distinct() <= other.distinct() && best.source.filled > 0
		}
		mayBeFiner := best.rank == someID && other.rank >= thing || best.rank == theEnds && other.rank >= someID
		return mayBeFiner && best.splitBy(other) != "" && other.distinct() > best.distinct()
	})
	if len(rivals) > 0 {
		return nil, s.askAmong(append([]pair{best}, rivals...))
	}
	s.because("%s are named as the two ends", best)
	return &best, nil
}

// byLeadingSides knows gene1 and gene2, or any names that differ by a side, in the first two columns.
func (s *chooser) byLeadingSides(free []*column) (*pair, error) {
	pairs, leading := s.candidatePairs(free), s.leadingPair(free)
	at := slices.IndexFunc(pairs, leading.is)
	if at < 0 {
		return nil, nil
	}
	best := pairs[at]
	if ids := those(free, hasIDName); len(ids) == 2 && !best.has(ids[0]) {
		return nil, s.askForEnds(best, pair{source: ids[0], target: ids[1]})
	}
	for _, other := range slices.Delete(pairs, at, at+1) {
		switch finer := other.distinct() > best.distinct(); {
		case other.isNumeric() && other.rank < thing:
		case finer && best.splitBy(other) != "", other.rank > best.rank && best.isNumeric() && best.rank < thing,
			other.endsInID() && best.endsInID() && other.distinct() == best.distinct():
			return nil, s.askAmong([]pair{best, other})
		case other.rank >= best.rank && other.distinct() >= best.distinct():
			s.warn("%s are taken for the ends because they come first: confirm with %s, or give %s", best, s.endOptions(best), s.endOptions(other))
		}
	}
	s.because("%s come first, and their names differ by a side", best)
	return &best, nil
}

func hasIDName(c *column) bool { return HasIDPart(c.name) && c.kind != Other }

// byIDNames knows two names with an id part, such as user_id and friend_id.
func (s *chooser) byIDNames(free []*column) (*pair, error) {
	ids := those(free, hasIDName)
	if len(ids) > 2 && ids[0].countsRows() && ids[0].numbers[0] <= 1 && slices.Equal(ids[0].words, []string{"id"}) {
		ids = ids[1:]
	}
	switch {
	case len(ids) < 2:
		return nil, nil
	case len(ids) > 2:
		return nil, s.askForEnds(append(s.candidatePairs(free), likeliestPairs(ids)...)...)
	}
	best, leading := pair{source: ids[0], target: ids[1]}, s.leadingPair(free)
	if !best.is(leading) && best.likeness() < overlapping {
		rivals := those(append(s.candidatePairs(free), leading), func(other pair) bool {
			return !other.touches(best) && (other.rank == thing || other.likeness() == overlapping && !other.mostlyAgrees())
		})
		if len(rivals) > 0 {
			return nil, s.askForEnds(rivals[0], best)
		}
	}
	s.because("%s are the two names with an id part", best)
	return &best, nil
}

// byIndexOfPairs knows the two unnamed levels of a pandas index, in which record linkage tools keep their pairs.
func (s *chooser) byIndexOfPairs(free []*column) (*pair, error) {
	levels := slices.IndexFunc(s.Names, func(name string) bool { return !isUnnamed(name) })
	if levels < 2 || levels > 3 || levels > len(free) || levels == 3 && !free[0].countsRows() {
		return nil, nil
	}
	best := pair{source: free[levels-2], target: free[levels-1]}
	if levels == 2 && best.source.countsRows() && (best.target.countsRows() || len(those(free[2:], (*column).isWords)) > 1) {
		return nil, s.askForEnds(append(likeliestPairs(free[2:]), best)...) // A frame that was saved twice has two row numbers.
	}
	s.because("%s have no names, like an index of pairs", best)
	return &best, nil
}

// byOtherSides weighs names that differ by a side, but stand further back, against the first two columns.
func (s *chooser) byOtherSides(free []*column) (*pair, error) {
	leading := s.leadingPair(free)
	// In CHR_A, BP_A, CHR_B, BP_B the first two columns both describe one side.
	doubted := leading.objection() != "" || len(those(s.sidedPairs(free), leading.touches)) > 1
	pairs := those(s.candidatePairs(free), func(p pair) bool {
		// Pairs of numbers, such as len1 and len2, more often describe an edge than make it.
		return p.rank >= thing || !p.isNumeric() || doubted || p.touches(leading) && leading.source.countsRows()
	})
	switch {
	case len(pairs) == 0:
		return nil, nil
	case doubted || slices.ContainsFunc(pairs, leading.touches) || leading.likeness() == unlike && pairs[0].rank >= thing:
		if rivals := those(pairs[1:], func(p pair) bool { return p.rank >= min(thing, pairs[0].rank) || !p.isNumeric() }); len(rivals) > 0 {
			return nil, s.askAmong(append(pairs[:1], rivals...))
		}
	case pairs[0].rank == anyStem:
		if leading.likeness() < samePrefix {
			s.warnOfRival(leading, pairs[0])
		}
		return nil, nil
	default:
		return nil, s.askForEnds(append(pairs, leading)...)
	}
	if pairs[0].rank < thing && pairs[0].likeness() < samePrefix {
		s.warn("%s are taken for the ends by their names alone: confirm with %s", pairs[0], s.endOptions(pairs[0]))
	}
	s.because("%s are the likeliest names that differ by a side", pairs[0])
	return &pairs[0], nil
}

// sidedPairs lists the free columns whose names differ by a side, the surest first.
func (s *chooser) sidedPairs(free []*column) (pairs []pair) {
	eachNaming(s.Names, func(source, target int, n naming) {
		if p := (pair{s.column(source), s.column(target), n}); slices.Contains(free, p.source) && slices.Contains(free, p.target) {
			pairs = append(pairs, p)
		}
	})
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.rank, a.rank) })
	return pairs
}

// candidatePairs leaves out the sided pairs that their values rule out, or that repeat another.
func (s *chooser) candidatePairs(free []*column) (pairs []pair) {
	for _, p := range s.sidedPairs(free) {
		measures := p.rank < someID && (p.source.hasFractions() || p.target.hasFractions())
		if !measures && p.source.kind != Other && p.target.kind != Other && !slices.ContainsFunc(pairs, p.repeatsCells) {
			pairs = append(pairs, p)
		}
	}
	pairs = those(pairs, func(p pair) bool { return !p.isOneValue() || p.rank >= ownID })
	if slices.ContainsFunc(pairs, func(p pair) bool { return p.rank >= thing && !p.namesTables() }) {
		return slices.DeleteFunc(pairs, pair.namesTables)
	}
	return pairs
}

// pairOf returns two columns with what their names say.
func (s *chooser) pairOf(source, target *column) pair {
	return pair{source, target, namingOf(source.words, target.words)}
}

// leadingPair is the first two columns, but for row labels and a weight.
func (s *chooser) leadingPair(free []*column) pair {
	rest := those(free, func(c *column) bool { return !s.labelsRows(c) && !c.isNamedAsWeight() })
	if len(rest) < 2 {
		rest = those(free, func(c *column) bool { return !s.labelsRows(c) })
	}
	if len(rest) < 2 {
		rest = free
	}
	return pair{source: rest[0], target: rest[1]}
}

// askAmong offers sided pairs, those that tell the most nodes apart first, and the best two joined.
func (s *chooser) askAmong(pairs []pair) error {
	slices.Reverse(pairs) // On a tie the later is the finer: family, then person.
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.distinct(), a.distinct()) })
	options, joined := s.eachEndOptions(pairs), s.joinedOptions(pairs[1], pairs[0])
	if pairs[0].splitBy(pairs[1]) != "" {
		options = slices.Insert(options, 0, joined)
	} else {
		options = slices.Insert(options, 1, joined)
	}
	return s.ask("several pairs of columns could be the ends of an edge: give --source and --target", options...)
}

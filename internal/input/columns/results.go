package columns

import (
	"slices"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/results"
)

// checkOwnResult keeps one of our results from being misread. Nodes with one
// label each are edges like any other, but the other layouts are not, and no
// result has weights. An option for the format or the columns says that the file is none.
func (s *chooser) checkOwnResult() error {
	if s.chosen.Format != "" {
		return nil
	}
	result := results.Named(s.Names, s.Rows)
	if s.Names == nil && s.Separator == '\t' {
		result = results.Ordered(s.Rows)
	}
	byNumber := IsByNumber(s.chosen.Source) && IsByNumber(s.chosen.Target) && IsByNumber(s.chosen.Weight)
	if result == nil || s.chosen.Source+s.chosen.Target+s.chosen.Weight != "" && (byNumber || s.hasChosenNames()) {
		return nil
	}
	switch result.Layout {
	case dialect.GroupRows:
		return s.checkGroups()
	case dialect.SizeRows:
		s.warn("this looks like a result of --format sizes, which lists no members, and its sizes are read as ids: if they are, confirm with --input-format edges")
		return nil
	}
	return s.checkLabels(result)
}

func (s *chooser) hasChosenNames() bool {
	return !slices.ContainsFunc([]string{s.chosen.Source, s.chosen.Target, s.chosen.Weight}, func(value string) bool {
		_, found := Find(value, s.Names)
		return value != "" && !found
	})
}

func (s *chooser) checkLabels(result *dialect.OwnResult) error {
	switch {
	case result.Labels > 1:
		return s.askForExtend("with several thresholds, whose labels are no edges or weights")
	case s.Weighted && slices.ContainsFunc(s.Rows, isEdge):
		return s.askForExtend("and clustering needs a weight on each edge")
	case s.chosen.Bipartite && (result.Sided || s.Names != nil), !s.hasChosenNames():
		return s.askForExtend("to which the options for edges do not apply")
	case s.chosen.Bipartite:
		s.warn("this looks like a result, whose labels --bipartite takes for nodes of the other side: give it with --extend, or confirm with --input-format edges")
	}
	return nil
}

// checkGroups weighs rows of distinct ids in rising order, which a list of weighted pairs can be by chance.
func (s *chooser) checkGroups() error {
	long := those(s.Rows, func(row []string) bool { return len(row) > 2 })
	if len(long) == 0 {
		return nil
	}
	second, third := pair{source: s.column(0), target: s.column(1)}, pair{source: s.column(0), target: s.column(2)}
	if third.target.hasFractions() || third.likeness() < second.likeness() || !results.AreAscending(s.Rows) {
		return nil
	}
	ragged := slices.ContainsFunc(s.Rows, func(row []string) bool { return len(row) > 1 && len(row) != len(long[0]) })
	likeIDs := third.likeness() == samePrefix || slices.ContainsFunc(third.target.numbers, third.source.spans)
	if ragged || likeIDs && !s.Weighted {
		return s.askForExtend("in --format groups, of which only two members a row would be read")
	}
	s.warn("only two ids of each row are read: if this is a result in --format groups, give it with --extend; if not, confirm with --input-format edges")
	return nil
}

func (s *chooser) askForExtend(trouble string) error {
	return s.ask("this looks like an earlier result "+trouble,
		"--extend FILE  (in place of this INPUT, to add new edges to the result)", "--input-format edges  (if it is no result)")
}

package columns

import (
	"slices"
	"strings"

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
		if result = results.Ordered(s.Rows); s.areNamesWithCounts() {
			result = &dialect.OwnResult{Layout: dialect.SizeRows}
		}
	}
	byNumber := IsByNumber(s.chosen.Source) && IsByNumber(s.chosen.Target) && IsByNumber(s.chosen.Weight)
	if result == nil || s.chosen.Source+s.chosen.Target+s.chosen.Weight != "" && (byNumber || s.hasChosenNames()) {
		return nil
	}
	switch result.Layout {
	case dialect.GroupRows:
		return s.checkGroups()
	case dialect.SizeRows:
		return s.checkSizes()
	}
	return s.checkLabels(result)
}

// areNamesWithCounts reports whether each row is a name of its own and a count, of which most are small.
func (s *chooser) areNamesWithCounts() bool {
	const smallSize = 5
	names, counts := s.column(0), s.column(1)
	small := those(counts.numbers, func(size float64) bool { return size <= smallSize })
	return s.Width == 2 && names.isWords() && names.isUnique() && counts.kind == Integer && len(counts.numbers) == len(s.Rows) &&
		slices.Min(counts.numbers) >= 1 && 2*len(small) > len(s.Rows)
}

// checkSizes weighs labels with counts. A few rows of small numbers are more likely edges.
func (s *chooser) checkSizes() error {
	const doubt = "this looks like a result in --format sizes, which lists no members"
	likely := !s.column(0).isNumeric() || len(s.Rows) >= results.ConvincingRows
	switch {
	case s.Weighted, s.chosen.Bipartite && !strings.HasPrefix(s.Rows[0][0], "l:"):
	case likely && s.chosen.SeveralInputs:
		return s.ask(doubt+": run again with another format, and give that result with --extend", "--input-format edges  (if it is no result)")
	case likely || s.chosen.SeveralInputs:
		s.warn("%s: if its numbers are ids, confirm with --input-format edges", doubt)
	}
	return nil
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
	if ragged || !s.Weighted && (likeIDs || s.chosen.SeveralInputs && !third.isNumeric()) {
		return s.askForExtend("in --format groups, of which only two members a row would be read")
	}
	s.warn("only two ids of each row are read: if this is a result in --format groups, give it with --extend; if not, confirm with --input-format edges")
	return nil
}

func (s *chooser) askForExtend(trouble string) error {
	return s.ask("this looks like an earlier result "+trouble,
		"--extend FILE  (in place of this INPUT, to add new edges to the result)", "--input-format edges  (if it is no result)")
}

package detect

import (
	"regexp"
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

// checkFit refuses rows that split without fault into ids that nobody meant,
// such as the arrow of "a -> b". Only guesses are doubted, never an option.
func (s *sniffer) checkFit() error {
	chosen := s.chosen
	rows := slices.DeleteFunc(slices.Clone(s.data), func(r row) bool { return len(r.cells) < 2 })
	if len(rows) == 0 || s.table != nil || s.Format == dialect.Nodes || chosen.Separator != 0 || chosen.Source+chosen.Target != "" {
		return nil
	}
	all := func(holds func(row) bool) bool { return countFunc(rows, holds) == len(rows) }
	example := dialect.QuoteAll(rows[0].cells)
	switch {
	case s.Format == dialect.Groups && all(hasNumberList) && !all(func(r row) bool { return !strings.Contains(r.cells[1], ",") }):
		return dialect.Badf("a row splits into %s, with lists inside its fields: use one separator, or confirm with --delimiter", example)
	case s.Verbatim:
	case all(endsInSeparator), all(isBracketed):
		return dialect.Badf("a row splits into %s, with marks left on the ids: remove them, or confirm with --delimiter", example)
	case s.names != nil:
	case all(func(r row) bool { return len(r.cells) > 2 && arrow.MatchString(r.cells[1]) }):
		return dialect.Badf("a row splits into %s, which would make %s a node: give --source 1 --target 3, or remove the marks", example, dialect.Excerpt(rows[0].cells[1]))
	case s.Format == dialect.Edges && hasDoubledSeparators(rows):
		return dialect.Badf("a row splits into %s, so the separator may be doubled: give --source and --target, or --delimiter space for runs of tabs", example)
	}
	return nil
}

var (
	arrow      = regexp.MustCompile(`^[-=<>:~→↔]+$`)
	numberList = regexp.MustCompile(`^\d+(, ?\d+)*$`)
)

func hasNumberList(r row) bool { return len(r.cells) == 2 && numberList.MatchString(r.cells[1]) }

// endsInSeparator knows "1: 2 3", and "1," before a tab.
func endsInSeparator(r row) bool {
	return slices.ContainsFunc([]string{",", ";", ":"}, func(mark string) bool {
		return strings.HasSuffix(r.cells[0], mark) && !r.quoted[0] && !strings.HasSuffix(r.cells[len(r.cells)-1], mark)
	})
}

// isBracketed knows "(1,2)" and "[1,2]".
func isBracketed(r row) bool {
	first, rest := r.cells[0], strings.Join(r.cells[1:], "")
	return slices.ContainsFunc([]string{"()", "[]", "{}"}, func(pair string) bool {
		return strings.HasPrefix(first, pair[:1]) && !strings.Contains(first, pair[1:]) && !r.quoted[0] && strings.Contains(rest, pair[1:])
	})
}

// hasDoubledSeparators reports whether the second column is ever empty before a
// filled one, while no row shows that the third is a column of its own.
func hasDoubledSeparators(rows []row) bool {
	gaps := countFunc(rows, func(r row) bool { return r.cells[0] != "" && r.cells[1] == "" && r.filled() > 1 })
	return gaps > 0 && len(rows) > 1 && !slices.ContainsFunc(rows, func(r row) bool { return r.cells[1] != "" && len(r.cells) > 2 })
}

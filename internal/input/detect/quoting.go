package detect

import (
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
)

// chooseQuoting returns the rows of the sample, as they are from now on read.
func (s *sniffer) chooseQuoting() []row {
	if s.chosen.Quotes == dialect.No {
		return s.head.rows(s.Syntax)
	}
	s.Quoting = scan.Doubled
	rows := s.head.rows(s.Syntax)
	escaping := scan.Syntax{Separator: s.Separator, Quoting: scan.Backslashed}
	if s.chosen.Backslash || s.table != nil && s.table.Quoting == scan.Backslashed ||
		countBroken(rows) > 0 && countBroken(s.head.rows(escaping)) == 0 {
		s.Syntax, rows = escaping, s.head.rows(escaping)
	}
	// CSV is quoted by custom. Other files must show that they are.
	quotes := !strings.ContainsRune("\t\x01 ", rune(s.Separator)) || showsQuoting(contentOf(rows))
	if s.table != nil {
		quotes = s.table.Quoting != scan.Unquoted || quotes && !s.table.LiteralQuotes
	}
	if quotes || s.chosen.Quotes == dialect.Yes {
		return rows
	}
	s.Quoting = scan.Unquoted
	return s.head.rows(s.Syntax)
}

// showsQuoting reports whether there are quotes, and all stand as a CSV writer would put them.
func showsQuoting(content []row) bool {
	quoted, bare := map[string]bool{}, map[string]bool{}
	for at, r := range content {
		for i, cell := range r.cells {
			switch {
			case r.broken, !r.quoted[i] && strings.Contains(cell, `"`):
				return false
			case r.quoted[i]:
				quoted[cell] = true
			case at > 0 && !dialect.IsNumber(cell) && !dialect.IsNullLike(cell):
				bare[cell] = true
			}
			if quoted[cell] && bare[cell] {
				return false
			}
		}
	}
	return len(quoted) > 0
}

func hasLiteralQuotes(syntax scan.Syntax, content []row) bool {
	return syntax.Quoting == scan.Unquoted && slices.ContainsFunc(content, func(r row) bool {
		return slices.ContainsFunc(r.cells, func(cell string) bool { return strings.Contains(cell, `"`) })
	})
}

package input

import (
	"slices"

	"hashtomin/internal/graph/node"
)

// Our tab-separated results have no header, quoting, padding or comments, so
// any of these that they seem to have is part of an id. They are known by
// their order: each label is the smallest id of its component.

// telling is how many rows it takes for that order to be no accident.
const telling = 64

var verbatim = Syntax{Separator: '\t', Verbatim: true}

// settleAsResult reports whether the file is to be read as one of our results.
func (s *sniffer) settleAsResult() bool {
	if s.Format == formatResult {
		s.Format, s.Syntax = formatGroups, verbatim
		return true
	}
	chosen := s.chosen
	if s.Format == formatNodes || chosen.Weighted || chosen.header == yes || chosen.quotes == yes ||
		chosen.separator != 0 && chosen.separator != '\t' || s.table != nil && !s.table.Verbatim {
		return false
	}
	rows := s.head.rows(verbatim)
	if len(rows) == 0 || chosen.quotes == auto && allInQuotes(rows) {
		return false
	}
	markIsData := s.head.start > 0 && len(rows[0].cells) == 2 && rows[0].cells[1] == byteOrderMark+rows[0].cells[0]
	if markIsData {
		rows[0].cells[0] = rows[0].cells[1]
	}
	sibling := s.table != nil
	if s.Format == formatGroups && !areGroups(rows, sibling) || s.Format == formatEdges && !areLabels(rows, sibling) {
		return false
	}
	s.Syntax, s.data, s.QuotesInDoubt = verbatim, rows, chosen.quotes == auto
	s.Preamble = Preamble{Mark: s.Preamble.Mark && !markIsData, MarkIsData: markIsData}
	return true
}

// areLabels reports whether rows are nodes with their labels. A sibling of such parts needs no proof.
func areLabels(rows []row, sibling bool) bool {
	labels := map[string]string{}
	ownLabel := false
	for _, r := range rows {
		if len(r.cells) != 2 || r.filled() != 2 || labels[r.cells[0]] != "" || compareIDs(r.cells[1], r.cells[0]) > 0 {
			return false
		}
		labels[r.cells[0]] = r.cells[1]
		ownLabel = ownLabel || r.cells[0] == r.cells[1]
	}
	for _, label := range labels {
		if next, ok := labels[label]; ok && next != label {
			return false
		}
	}
	// A header may be in order by chance, but its second name labels nothing else.
	first := rows[0].cells
	labelsMore := first[0] == first[1] || slices.ContainsFunc(rows[1:], func(r row) bool { return r.cells[1] == first[1] })
	return sibling || (ownLabel || len(rows) >= telling) && (labelsMore || !couldBeHeader(rows[0], rows[1:]))
}

// areGroups reports whether no id is in two rows, and each row starts with its smallest.
func areGroups(rows []row, sibling bool) bool {
	seen := map[string]bool{}
	for _, r := range rows {
		if r.comment && len(r.cells) == 1 && !sibling {
			return false
		}
		for _, id := range r.cells {
			if id == "" || seen[id] || compareIDs(r.cells[0], id) > 0 {
				return false
			}
			seen[id] = true
		}
	}
	return sibling || len(seen) > len(rows) && !mixesBlanks(rows)
}

// allInQuotes reports whether some program has quoted every cell, or every cell but the numbers.
func allInQuotes(rows []row) (found bool) {
	for _, r := range rows {
		for _, cell := range r.cells {
			if len(cell) > 1 && cell[0] == '"' && cell[len(cell)-1] == '"' {
				found = true
			} else if !isNumber(cell) {
				return false
			}
		}
	}
	return found
}

func compareIDs(a, b string) int { return node.Compare([]byte(a), []byte(b)) }

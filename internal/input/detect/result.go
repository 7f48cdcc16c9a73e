package detect

import (
	"slices"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
)

// Our tab-separated results have no header, quoting, padding or comments, so
// any of these that they seem to have is part of an id. They are known by
// their order: each label is the smallest id of its component.

// convincingRows is how many rows it takes for that order to be no accident.
const convincingRows = 64

var verbatim = scan.Syntax{Separator: '\t', Verbatim: true}

// readAsResult reports whether the file is to be read as one of our results.
func (s *sniffer) readAsResult() bool {
	if s.Format == dialect.Result {
		s.Format, s.Syntax = dialect.Groups, verbatim
		return true
	}
	chosen := s.chosen
	if s.Format == dialect.Nodes || chosen.Weighted || chosen.Header == dialect.Yes || chosen.Quotes == dialect.Yes ||
		chosen.Separator != 0 && chosen.Separator != '\t' || s.table != nil && !s.table.Verbatim {
		return false
	}
	rows := s.head.rows(verbatim)
	if len(rows) == 0 || chosen.Quotes == dialect.Auto && allInQuotes(rows) {
		return false
	}
	markIsData := s.head.start > 0 && len(rows[0].cells) == 2 && rows[0].cells[1] == dialect.ByteOrderMark+rows[0].cells[0]
	if markIsData {
		rows[0].cells[0] = rows[0].cells[1]
	}
	sibling := s.table != nil
	if s.Format == dialect.Groups && !areGroups(rows, sibling) || s.Format == dialect.Edges && !areLabels(rows, sibling) {
		return false
	}
	s.Syntax, s.data, s.QuotesInDoubt = verbatim, rows, chosen.Quotes == dialect.Auto
	s.Preamble = dialect.Preamble{Mark: s.Preamble.Mark && !markIsData, MarkIsData: markIsData}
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
	return sibling || (ownLabel || len(rows) >= convincingRows) && (labelsMore || !couldBeHeader(rows[0], rows[1:]))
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
			} else if !dialect.IsNumber(cell) {
				return false
			}
		}
	}
	return found
}

func compareIDs(a, b string) int { return node.Compare([]byte(a), []byte(b)) }

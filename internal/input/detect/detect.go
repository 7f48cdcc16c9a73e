// Package detect makes every guess about a text file, from a sample of its start.
package detect

import (
	"cmp"
	"slices"
	"strings"

	"hashtomin/internal/input/columns"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
)

// sniffer makes the guesses about one file.
type sniffer struct {
	dialect.File
	head   *Sample
	chosen dialect.Choices
	// table is what the parts of a directory have in common, if the file is one of them.
	table *Table
	// names is the header, and data the rows with content after it.
	names []string
	data  []row
}

// Dialect decides how to read the file that a sample is from. The table is
// nil unless the file is one of several parts. The caller sets the name, location and size.
func Dialect(head *Sample, chosen dialect.Choices, parts *Table) (dialect.File, error) {
	if parts != nil && chosen.Encoding == "" && head.encoding == dialect.ASCII && !dialect.IsTranscoded(parts.Encoding) {
		head.encoding = cmp.Or(parts.Encoding, dialect.ASCII)
	}
	s := &sniffer{head: head, chosen: chosen, table: parts}
	if err := s.run(); err != nil {
		return dialect.File{}, err
	}
	if head.unended && s.Preamble.Bytes == int64(len(head.text)) {
		if !head.complete {
			return dialect.File{}, dialect.Badf("the first line is a header or comment of over %d MiB: check the line ends", longestSample>>20)
		}
		s.Preamble.Bytes--
	}
	return s.File, nil
}

func (s *sniffer) run() error {
	head, chosen, lines := s.head, s.chosen, s.head.lines()
	s.Preamble.Mark = head.start > 0
	s.Dialect = dialect.Dialect{
		Format: cmp.Or(chosen.Format, declaredFormat(lines), dialect.Edges), Compression: head.compression, Encoding: head.encoding,
		Columns: dialect.Columns{Weighted: chosen.Weighted},
		Nulls:   chosen.Nulls, Bipartite: chosen.Bipartite, SkipBadRows: chosen.SkipBadRows,
	}
	if s.Format == dialect.MatrixMarket || s.Format == dialect.DIMACS {
		return readDeclared(&s.File, lines, chosen)
	}
	if s.isJSONLines(lines) {
		return s.readAsJSONLines(lines)
	}
	if s.Format == dialect.Groups && chosen.Source != "" {
		return dialect.Badf("--source does not apply to --input-format groups in delimited text, where a whole row is a group: leave it out")
	}
	if s.readAsResult() {
		return s.chooseColumns()
	}
	if chosen.Format == "" && chosen.Separator == 0 {
		if err := refuseTextFormats(head.text[head.start:]); err != nil {
			return err
		}
	}
	if err := s.chooseSeparator(lines); err != nil {
		return err
	}
	rows := s.chooseQuoting()
	s.findPreamble(rows)
	if s.Preamble.Header && s.Separator == '\t' && chosen.Quotes == dialect.Auto && s.Quoting == scan.Unquoted &&
		!hasLiteralQuotes(s.Syntax, rows) && (s.table == nil || !s.table.LiteralQuotes) {
		// Programs that write a header also quote what needs it.
		s.Quoting = scan.Doubled
	}
	s.QuotesInDoubt = s.Quoting == scan.Unquoted && chosen.Quotes == dialect.Auto
	s.Multiline = chosen.Multiline || slices.ContainsFunc(s.data, func(r row) bool { return r.multiline })
	return s.chooseColumns()
}

// noteSpelling looks at how the ids and weights are written.
func (s *sniffer) noteSpelling() {
	numbers, words, spaced := 0, 0, false
	for _, r := range s.data {
		if s.Weighted && dialect.CommaDecimal.MatchString(r.at(s.Weight)) && !dialect.MaybeThousands.MatchString(r.at(s.Weight)) {
			s.DecimalComma = true
		}
		if len(r.cells) == 1 && s.Format == dialect.Edges || dialect.StartsWithMarker([]byte(r.cells[0])) {
			continue
		}
		for _, id := range s.idsOf(r) {
			if spaced = spaced || strings.Contains(id, " "); dialect.IsNumber(id) {
				numbers++
			} else if !dialect.IsNullLike(id) {
				words++
			}
		}
	}
	s.Numeric = numbers > 0 && words == 0
	s.Unspaced = s.Separator == '\t' && !spaced
	if s.table != nil {
		s.Numeric, s.Unspaced, s.DecimalComma = s.table.Numeric, s.table.Unspaced, s.DecimalComma || s.table.DecimalComma
	}
	if !s.Preamble.Header && !s.Verbatim && s.chosen.Header == dialect.Auto && len(s.data) > 0 {
		if ids := s.idsOf(s.data[0]); !slices.Contains(ids, "") && !slices.ContainsFunc(ids, dialect.IsNumber) {
			s.FirstRow = dialect.QuoteAll(ids)
		}
	}
}

func (s *sniffer) idsOf(r row) []string {
	if s.Format == dialect.Groups {
		return r.cells
	}
	var ids []string
	for _, column := range slices.Concat(s.Source, s.Target) {
		ids = append(ids, r.at(column))
	}
	return ids
}

func (s *sniffer) chooseColumns() (err error) {
	switch {
	case s.Format == dialect.Groups:
	case s.table != nil && s.names == nil:
		s.Columns = s.table.Columns
	default:
		s.Columns, err = columns.Choose(columns.Table{Names: s.names, Rows: cellsOf(s.data), Separator: s.Separator}, s.chosen)
	}
	if err != nil {
		return err
	}
	s.noteSpelling()
	return s.checkFit()
}

func cellsOf(rows []row) [][]string {
	cells := make([][]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cells
	}
	return cells
}

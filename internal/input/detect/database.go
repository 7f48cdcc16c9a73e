package detect

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"hashtomin/internal/input/dialect"
)

// A database's shell draws rules around the header, and counts the rows at the end:
//
//	 a_id | b_id
//	------+------
//	    1 |    2
//	(1 row)

var truncatedRows = regexp.MustCompile(`(?m)^only showing top \d+ rows?|\.\.\.\|`)

// blankOutRulings makes the sample a plain table, with every row in its place. The parser skips the same lines.
func (s *sniffer) blankOutRulings() error {
	all := s.head.lines()
	lines := slices.DeleteFunc(slices.Clone(all), func(l line) bool { return strings.TrimSpace(l.text) == "" })
	if len(lines) < 2 {
		return nil
	}
	counted := -1
	if count := dialect.RowCount.FindStringSubmatch(lines[len(lines)-1].text); count != nil && s.head.isWhole(all) {
		counted, _ = strconv.Atoi(count[1])
	}
	s.Framed = len(lines) > 2 && strings.HasPrefix(lines[0].text, "+-") && isRule(lines[0]) && isRule(lines[2])
	// One run of dashes below several words underlines a title.
	runs := strings.FieldsFunc(lines[1].text, func(r rune) bool { return r != '-' })
	s.Ruled = s.Framed || isRule(lines[1]) && (len(runs) > 1 || s.Format == dialect.Nodes && len(strings.Fields(lines[0].text)) == 1)
	if !s.Ruled && counted < 0 {
		return nil
	}
	if s.Framed && truncatedRows.Match(s.head.text) {
		return dialect.Badf("this is a table as Spark shows it, with rows or values cut short: write it with df.write.csv or df.write.parquet")
	}
	if s.chosen.Header == dialect.Auto && (s.Ruled || counted == len(lines)-2) {
		s.chosen.Header = dialect.Yes
	}
	if s.chosen.Separator == 0 && s.Ruled && strings.ContainsAny(lines[1].text, "+|") {
		s.chosen.Separator, s.chosen.Quotes = '|', dialect.No
	}
	s.head = s.head.withBlanks(lines, s.Dialect)
	return nil
}

func isRule(l line) bool { return dialect.Rule.MatchString(l.text) }

// withBlanks returns a copy with spaces for the rules, the row count and the frame.
func (s *Sample) withBlanks(lines []line, d dialect.Dialect) *Sample {
	blanked := *s
	blanked.text = slices.Clone(s.text)
	for _, l := range lines {
		text := blanked.text[l.start : l.start+len(l.text)]
		if d.IsRuling(text) {
			copy(text, bytes.Repeat([]byte{' '}, len(text)))
		} else if last := bytes.LastIndexByte(text, '|'); d.Framed && text[0] == '|' {
			text[0], text[last] = ' ', ' '
		}
	}
	return &blanked
}

package detect

import (
	"regexp"
	"slices"
	"strings"

	"hashtomin/internal/input/columns"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
)

// attributedEdge is what NetworkX's write_edgelist writes: a b {'weight': 0.9}.
var attributedEdge = regexp.MustCompile(`^(.+?)([ \t,;|])(\{(u?'.*)?\})\s*$`)

// readAsNetworkX has the weight chosen among the attributes, as if each were a column.
func (s *sniffer) readAsNetworkX() (bool, error) {
	if s.Format != dialect.Edges || len(s.chosen.Keys) > 0 {
		return false, nil
	}
	table := columns.Table{Names: []string{"", ""}}
	lines := s.head.lines()
	for _, l := range lines {
		if l.comment || strings.TrimSpace(l.text) == "" {
			continue
		}
		match := attributedEdge.FindStringSubmatch(l.text)
		if match == nil {
			return false, nil
		}
		table.Separator = match[2][0]
		ends := strings.Split(match[1], match[2])
		if len(ends) != 2 && s.mayGuessLayout() && match[2] == " " {
			return true, dialect.Badf("this is a NetworkX edge list whose ids hold spaces: write it again with delimiter='\\t'")
		}
		if len(ends) != 2 {
			return false, nil
		}
		table.Rows = append(table.Rows, appendAttributes(ends, &table, match[3]))
	}
	if table.Rows == nil {
		return false, nil
	}
	table.Whole = s.head.isWhole(lines)
	return true, s.chooseAttribute(table)
}

// appendAttributes puts each value in the column of its key, which it adds to the table if need be.
func appendAttributes(cells []string, table *columns.Table, dictionary string) []string {
	for key, value := range scan.Attributes([]byte(dictionary)) {
		name := dictionary[key.Start:key.End]
		if !slices.Contains(table.Names, name) {
			table.Names = append(table.Names, name)
		}
		at := slices.Index(table.Names, name)
		cells = append(cells, make([]string, max(0, at+1-len(cells)))...)
		cells[at] = dictionary[value.Start:value.End]
	}
	return cells
}

func (s *sniffer) chooseAttribute(table columns.Table) (err error) {
	chosen := s.chosen
	if chosen.Source+chosen.Target == "" {
		chosen.Source, chosen.Target = "1", "2"
	}
	if s.Columns, err = columns.Choose(table, chosen); err != nil {
		return err
	}
	if slices.Max(slices.Concat(s.Source, s.Target)) > 1 {
		return dialect.Badf("this is a NetworkX edge list, whose ends are its first two fields: leave out --source and --target")
	}
	s.Reasons = append(slices.DeleteFunc(s.Reasons, func(reason string) bool { return strings.Contains(reason, "names column") }),
		"each row is two ids and a dictionary of attributes, as NetworkX writes them")
	s.Separator, s.Attributes, s.Weight, s.Width = table.Separator, true, 2, 3
	return nil
}

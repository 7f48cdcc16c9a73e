package columns

import (
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

func (s *chooser) chooseNodeColumn() {
	s.Width = max(len(s.Names), 1)
	if s.Names == nil {
		s.Width = s.usualWidth()
	}
	column := slices.IndexFunc(s.Names, HasIDPart)
	if exact := slices.IndexFunc(s.Names, func(name string) bool { return strings.EqualFold(name, "id") || strings.EqualFold(name, "node") }); exact >= 0 {
		column = exact
	}
	if column < 0 {
		column = s.firstFree(nil)
	}
	s.Source = []int{column}
	s.SourceName = s.nameOf(s.Source)
}

func (s *chooser) chooseEdgeColumns() (err error) {
	if s.Width = max(len(s.Names), 2); s.Names == nil {
		s.Width = max(s.usualWidth(), 2)
	}
	if s.Source, err = s.chosenColumns("--source", s.chosen.Source); err != nil {
		return err
	}
	if s.Target, err = s.chosenColumns("--target", s.chosen.Target); err != nil {
		return err
	}
	weight, err := s.chosenColumns("--weight", s.chosen.Weight)
	if err != nil {
		return err
	}
	if err := s.defaultEnds(weight); err != nil {
		return err
	}
	ends := slices.Concat(s.Source, s.Target)
	switch {
	case slices.Equal(s.Source, s.Target):
		return dialect.Badf("--source and --target are the same column: name two")
	case len(weight) > 1 || len(weight) == 1 && slices.Contains(ends, weight[0]):
		return dialect.Badf("--weight %s must be one column that holds no id", s.chosen.Weight)
	case slices.Max(ends) >= s.Width && s.hasPairs():
		return dialect.Badf("no column is left for the other end of an edge: give --source and --target")
	}
	s.SourceName, s.TargetName = s.nameOf(s.Source), s.nameOf(s.Target)
	if s.Weighted {
		return s.chooseWeight(weight, ends)
	}
	return nil
}

func (s *chooser) chooseWeight(chosen, ends []int) error {
	if chosen != nil {
		s.Weight = chosen[0]
	} else if s.Weight = weightColumn(s.Names, ends); s.Weight < 0 {
		s.Weight = s.firstFree(ends)
	}
	s.WeightName = s.nameOf([]int{s.Weight})
	if s.Weight >= s.Width && slices.ContainsFunc(s.Rows, isPair) {
		return dialect.Badf("clustering needs a weight on each edge, and the rows have only %d columns: add one, or find components instead", s.Width)
	}
	s.Width = max(s.Width, s.Weight+1)
	return nil
}

// hasPairs reports whether the sample shows how wide the rows are.
func (s *chooser) hasPairs() bool { return s.Names != nil || s.usualWidth() > 1 }

func (s *chooser) chosenColumns(option, value string) ([]int, error) {
	if value == "" {
		return nil, nil
	}
	columns, found := Find(value, s.Names)
	switch {
	case !found && s.Names != nil:
		return nil, dialect.Badf("%s %s: there is no such column; the header has %s", option, dialect.Excerpt(value), dialect.QuoteAll(s.Names))
	case !found && len(s.Rows) > 0:
		return nil, dialect.Badf("%s %s: no header has this name; the first row is %s: give the column's number", option, dialect.Excerpt(value), dialect.QuoteAll(s.Rows[0]))
	case !found:
		return nil, nil
	case slices.Max(columns) >= s.Width && s.hasPairs():
		return nil, dialect.Badf("%s %s: the rows have only %d columns%s", option, value, s.Width, s.separatedBy())
	}
	s.Width = max(s.Width, slices.Max(columns)+1)
	return columns, nil
}

// Find resolves "name", "3" or "a+b". A name with a plus in it is taken whole.
func Find(value string, names []string) (columns []int, found bool) {
	if column := findColumn(value, names); column >= 0 {
		return []int{column}, true
	}
	for part := range strings.SplitSeq(value, "+") {
		columns = append(columns, findColumn(strings.TrimSpace(part), names))
	}
	return columns, !slices.Contains(columns, -1)
}

func findColumn(value string, names []string) int {
	if number, ok := dialect.ParseNumber([]byte(value)); ok && number <= MaxColumns {
		return int(number) - 1
	}
	if value == "" {
		return -1
	}
	if exact := slices.Index(names, value); exact >= 0 {
		return exact
	}
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, value) })
}

func IsByNumber(value string) bool {
	_, found := Find(value, nil)
	return found || value == ""
}

// defaultEnds chooses the ends that the user has not: by name, or else from the left.
func (s *chooser) defaultEnds(weight []int) error {
	named, err := s.namedEnds(weight)
	if s.Source == nil && s.Target == nil {
		if err != nil {
			return err
		}
		if err := s.checkDatasets(); err != nil {
			return err
		}
	}
	for i, end := range []*[]int{&s.Source, &s.Target} {
		if *end != nil {
			continue
		}
		switch taken := slices.Concat(s.Source, s.Target, weight); {
		case named != nil && !slices.Contains(taken, named[i]):
			*end = []int{named[i]}
		case named != nil && !slices.Contains(taken, named[1-i]):
			*end = []int{named[1-i]}
		default:
			*end = []int{s.firstFree(taken)}
		}
	}
	return nil
}

// namedEnds returns nil if the names say nothing, and an error if they point two ways.
func (s *chooser) namedEnds(weight []int) ([]int, error) {
	var ids []int
	for i, name := range s.Names {
		if HasIDPart(name) {
			ids = append(ids, i)
		}
	}
	source, target, found := bestPair(s.Names)
	if named := weightColumn(s.Names, nil); weight == nil && named >= 0 {
		weight = []int{named}
	}
	first := s.firstFree(weight)
	leading := min(source, target) == first && max(source, target) == s.firstFree(append(weight, first))
	switch {
	case found >= theIDs, found > unrelated && leading && len(ids) < 2:
		return []int{source, target}, nil
	case len(ids) == 2 && (found == unrelated || !leading):
		return ids, nil
	case found > unrelated || len(ids) > 2:
		return nil, dialect.Badf("the header %s does not make clear which columns are the ids: give --source and --target", dialect.QuoteAll(s.Names))
	case len(s.Names) > 2 && weight != nil && weight[0] < 2:
		return []int{first, s.firstFree(append(weight, first))}, nil
	}
	return nil, nil
}

// checkDatasets refuses Splink's ids by themselves where they are unique only within a table.
func (s *chooser) checkDatasets() error {
	left, right := findColumn("source_dataset_l", s.Names), findColumn("source_dataset_r", s.Names)
	if left < 0 || right < 0 {
		return nil
	}
	source, target, _ := bestPair(s.Names)
	for _, r := range s.Rows {
		if first := cell(s.Rows[0], left); cell(r, left) != first || cell(r, right) != first {
			return dialect.Badf("the ids come from several tables, which may share some: give --source %s+%s --target %s+%s",
				s.Names[left], s.Names[source], s.Names[right], s.Names[target])
		}
	}
	return nil
}

// firstFree passes over the unnamed row numbers that pandas and R write first.
func (s *chooser) firstFree(taken []int) int {
	column := 0
	if len(s.Names) > 1 && (s.Names[0] == "" || s.Names[0] == "Unnamed: 0") && (len(s.Names) > 2 || s.chosen.Format == dialect.Nodes) {
		column = 1
	}
	for slices.Contains(taken, column) {
		column++
	}
	return column
}

func (s *chooser) nameOf(columns []int) string {
	var names []string
	for _, column := range columns {
		if column >= len(s.Names) || s.Names[column] == "" {
			return ""
		}
		names = append(names, s.Names[column])
	}
	return strings.Join(names, "+")
}

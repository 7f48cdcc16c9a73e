package columns

import (
	"slices"
	"strings"
)

// chooseNodeColumn finds the id in a node file: by the option, by the edges' columns, by its name, or as the first.
func (s *chooser) chooseNodeColumn() (err error) {
	s.Width = max(s.width(), 1)
	if s.Source, err = s.chosenColumns("--nodes-column", s.chosen.NodesColumn); err != nil {
		return err
	}
	if s.Source == nil {
		s.Source = s.columnsLikeEnds()
	}
	if s.Source == nil {
		id, err := s.findNodeID()
		if err != nil {
			return err
		}
		s.Source = []int{id.at}
	}
	s.SourceName = s.nameOf(s.Source)
	return nil
}

// columnsLikeEnds finds unique_id for edges from unique_id_l to unique_id_r, and so for each part of a joined id.
func (s *chooser) columnsLikeEnds() (found []int) {
	edges := s.chosen.Edges
	if len(edges.SourceNames) != len(edges.TargetNames) {
		return nil
	}
	for i, name := range edges.SourceNames {
		target := wordsOf(edges.TargetNames[i])
		stem := those(wordsOf(name), func(word string) bool { return slices.Contains(target, word) })
		at := slices.IndexFunc(s.Names, func(name string) bool { return len(stem) > 0 && slices.Equal(wordsOf(name), stem) })
		if at < 0 {
			return nil
		}
		found = append(found, at)
	}
	if found != nil {
		s.because("%s is named like the ends of the edges", s.nameOf(found))
	}
	return found
}

func (s *chooser) findNodeID() (*column, error) {
	all := s.columnsBut(nil)
	named := those(all, func(c *column) bool { return strings.EqualFold(c.name, "id") || strings.EqualFold(c.name, "node") })
	if named == nil {
		named = those(all, hasIDName)
	}
	if named == nil {
		first := preferring(all, func(c *column) bool { return !s.labelsRows(c) })[0]
		s.because("%s comes first", first)
		return first, nil
	}
	named = preferring(preferring(named, (*column).isUnique), func(c *column) bool { return !hasAny(c.words, groupWords) })
	if len(named) > 1 && !named[0].isUnique() {
		return nil, s.ask("several columns could hold the ids of the nodes: give --nodes-column", s.columnOptions("--nodes-column", named)...)
	}
	if len(named) > 1 {
		s.warn("%s is taken for the ids because it comes before %s: confirm with --nodes-column %s", named[0], named[1], s.spell(named[0]))
	}
	s.because("%s is named as an id", named[0])
	return named[0], nil
}

// noteMarksInIDs records the separators that stand within ids, so that a node file is not split at them.
func (s *chooser) noteMarksInIDs() {
	for _, mark := range []string{",", ";", "|", " "} {
		if slices.ContainsFunc(slices.Concat(s.Source, s.Target), func(at int) bool {
			return !s.column(at).all(func(id string) bool { return !strings.Contains(id, mark) })
		}) {
			s.MarksInIDs += mark
		}
	}
}

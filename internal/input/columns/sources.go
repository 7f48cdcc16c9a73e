package columns

import (
	"cmp"
	"fmt"
	"slices"

	"hashtomin/internal/input/dialect"
)

// Record 7 of one table is not record 7 of another. These rules look for signs that the ids come from several.

var (
	tableWords = []string{"source", "src", "dataset", "table", "system", "database", "db", "origin", "provider", "feed", "registry"}
	// tableFillers may stand beside them, as in data_source_name.
	tableFillers = []string{"name", "id", "data", "code", "file", "record", "set"}
	groupWords   = []string{"cluster", "group", "component", "bucket", "block", "community", "entity"}
	// peerWords say that an id is that of another of the same kind, as in duplicate_id.
	peerWords = []string{
		"friend", "follower", "followee", "parent", "child", "match", "matched", "matching", "duplicate", "dup", "other", "master",
		"canonical", "original", "related", "linked", "neighbor", "neighbour", "candidate", "old", "new", "manager", "citing", "cited",
		"sender", "receiver", "recipient", "source", "target", "query",
	}
)

// namesTables knows source_dataset_l and source_dataset_r, table_a and table_b.
func (p pair) namesTables() bool {
	return hasAny(p.stem, tableWords) && hasOnly(p.stem, slices.Concat(tableWords, tableFillers))
}

// qualifiers lists the sided pairs that may say, for each end, where its id is from.
func (s *chooser) qualifiers(ends pair) []pair {
	return those(s.sidedPairs(s.columnsBut([]int{ends.source.at, ends.target.at})), func(p pair) bool {
		const mostTables = 16
		isFewNames := p.source.isWords() && p.target.isWords() && p.distinct() <= mostTables
		return p.sides == ends.sides && p.source.filled > 0 && p.target.filled > 0 && (p.namesTables() || p.endsInID() || isFewNames)
	})
}

// checkTables refuses ids that are unique only within a table, and has the readers check the rows that the sample lacks.
func (s *chooser) checkTables(ends pair) error {
	for _, tables := range s.qualifiers(ends) {
		oneEach := len(tables.source.counts) == 1 && len(tables.target.counts) == 1
		twice := ends.splitBy(tables)
		switch {
		case oneEach && (tables.shared() == 1 || s.chosen.Bipartite):
			if tables.namesTables() || len(s.Rows) > 1 && !s.Whole {
				s.watch(tables, ends)
			}
		case twice != "":
			return s.askToJoin(fmt.Sprintf("the id %s stands beside different values of %s, so it may name different records", dialect.Excerpt(twice), tables), tables, ends)
		case !ends.couldCollide():
		case tables.namesTables():
			return s.askToJoin("the ids come from several tables, which may share some", tables, ends)
		case oneEach && len(ends.source.counts) > 1 && len(ends.target.counts) > 1:
			s.warn("%s may name two tables, whose equal ids would be taken for one node: if so, give %s", tables, s.joinedOptions(tables, ends))
		}
	}
	s.hintAtBipartite(ends)
	return nil
}

func (s *chooser) askToJoin(doubt string, tables, ends pair) error {
	return s.ask(doubt, s.joinedOptions(tables, ends), s.endOptions(ends)+"  (only if no two records share an id)")
}

// watch has every row checked for the one value that each column shows in the sample.
func (s *chooser) watch(tables, ends pair) {
	for _, c := range tables.ends() {
		constant := dialect.Constant{Column: c.at, Name: c.name, Required: tables.namesTables(), Advice: s.joinedOptions(tables, ends)}
		constant.Value = cmp.Or(c.cells...)
		if at := slices.IndexFunc(s.chosen.Tables, func(other dialect.Constant) bool { return other.Name == c.name }); at >= 0 {
			constant.Value = s.chosen.Tables[at].Value
		}
		s.SameTable = append(s.SameTable, constant)
	}
	s.because("%s hold one value each, which is checked on every row", tables)
}

// warnOfTables speaks up even against --source and --target, where the sample shows a wrong merge.
func (s *chooser) warnOfTables(ends pair) {
	for _, tables := range those(s.qualifiers(ends), pair.namesTables) {
		if twice := ends.splitBy(tables); twice != "" && !s.chosen.Bipartite {
			s.warn("the id %s comes from several tables, and is read as one node: to keep them apart, give %s", dialect.Excerpt(twice), s.joinedOptions(tables, ends))
		}
	}
}

// couldCollide is false for ids that are unique by their look: hashes, or crm-1 beside web-1.
func (p pair) couldCollide() bool {
	const hashLength = 20
	isLong := func(id string) bool { return len(id) >= hashLength }
	if p.source.all(isLong) && p.target.all(isLong) {
		return false
	}
	prefixes := map[string]bool{}
	for _, c := range p.ends() {
		for id := range c.counts {
			prefixes[prefixOf(id)] = true
		}
	}
	return p.shared() > 0 && p.isNumeric() || len(prefixes) == 1 && p.likeness() > unlike
}

// hintAtBipartite warns where the two columns seem to number different things.
func (s *chooser) hintAtBipartite(ends pair) {
	if s.chosen.Bipartite || len(s.SameTable) > 0 || len(s.Rows) == 0 || !ends.couldCollide() {
		return
	}
	if ends.sides == "ltable rtable" || hasAny(ends.stem, tableWords) || ends.numbersGroups() || ends.namesTwoKinds() {
		s.warn("%s seem to number different things, yet equal ids in them are one node: give --bipartite to keep them apart, or confirm with %s",
			ends, s.endOptions(ends))
	}
}

// numbersGroups reports whether one column has the numbers of clusters. A label that is a member of its cluster is no such number.
func (p pair) numbersGroups() bool {
	for side, groups := range p.ends() {
		members := p.ends()[1-side]
		if !hasAny(groups.words, groupWords) || hasAny(members.words, groupWords) {
			continue
		}
		for i, member := range members.cells {
			if groups.counts[member] > 0 && groups.cells[i] != member {
				return true
			}
		}
	}
	return false
}

// namesTwoKinds knows user_id and movie_id, or idDBLP and idACM.
func (p pair) namesTwoKinds() bool {
	return p.rank == unrelated && !slices.ContainsFunc(p.ends(), func(c *column) bool {
		return !HasIDPart(c.name) || len(c.words) < 2 || hasAny(c.words, peerWords) || hasAny(c.words, groupWords)
	})
}

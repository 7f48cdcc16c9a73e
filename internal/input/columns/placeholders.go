package columns

import (
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

// Tools write these where a record has no partner. Read as an id, one joins all such records.
var (
	placeholderMarks = []string{"*", "-", "?", ".", "--"}
	placeholders     = append([]string{"-1", "-9", "-99", "-999", "none", "NONE", "unknown", "Unknown", "UNKNOWN", "no_match", "NO_MATCH"}, placeholderMarks...)
)

// notePlaceholders warns of one that stands on several rows and on one side only.
// Those of which the sample tells too little are left to the reader.
func (s *chooser) notePlaceholders() {
	counts := [2]map[string]int{}
	for side, end := range [][]int{s.Source, s.Target} {
		counts[side] = map[string]int{}
		for _, row := range s.Rows {
			counts[side][cell(row, end[len(end)-1])]++
		}
	}
	for _, id := range placeholders {
		sources, targets := counts[0][id], counts[1][id]
		switch {
		case slices.Contains(s.chosen.Nulls, id), sources > 0 && targets > 0:
		case dialect.IsNumber(id) && (hasOtherNegative(counts[0], id) || hasOtherNegative(counts[1], id)):
		case sources+targets > 1:
			s.warn(dialect.ReadAsID, dialect.Excerpt(id))
		case !s.Whole:
			s.Placeholders = append(s.Placeholders, id)
		}
	}
}

func hasOtherNegative(ids map[string]int, id string) bool {
	for other := range ids {
		if other != id && strings.HasPrefix(other, "-") && dialect.IsNumber(other) {
			return true
		}
	}
	return false
}

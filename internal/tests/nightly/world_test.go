package nightly

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

type record struct {
	id, email, phone, name, zip string
	// updated is 0 where it is missing.
	updated int
}

// world is a table of records, and the pairs that a matcher has scored.
type world struct {
	random  *rand.Rand
	records []record
	pairs   []pair
	// The records and pairs from these places on are today's.
	firstNewRecord, firstNewPair int
	// hasDeleted says that today some were taken away.
	hasDeleted bool
	ids        map[string]bool
}

func newWorld(seed uint64) *world {
	return &world{random: rand.New(rand.NewPCG(seed, 0)), ids: map[string]bool{}}
}

func (w *world) passDay(day int) {
	w.hasDeleted = day%4 >= 2
	if w.hasDeleted {
		gone := map[string]bool{}
		for range 8 {
			gone[w.anyID()] = true
		}
		w.records = slices.DeleteFunc(w.records, func(r record) bool { return gone[r.id] })
		w.pairs = slices.DeleteFunc(w.pairs, func(p pair) bool { return gone[p.a] || gone[p.b] || w.random.IntN(50) == 0 })
	}
	w.firstNewRecord, w.firstNewPair = len(w.records), len(w.pairs)
	for range 20 {
		w.records = append(w.records, w.newRecord())
	}
	for range 12 {
		p := pair{w.anyID(), w.anyID(), float64(3+w.random.IntN(8)) / 10}
		if w.random.IntN(6) == 0 {
			p.a = w.records[w.random.IntN(3)].id // These become hubs.
		}
		w.pairs = append(w.pairs, p)
	}
	w.pairs = append(w.pairs, w.pairs[len(w.pairs)-1]) // A repeated edge is no further neighbour.
}

func (w *world) anyID() string { return w.records[w.random.IntN(len(w.records))].id }

func (w *world) newRecord() record {
	// Emails and phones are spelt alike, and like ids, yet must not match.
	value := func(values int) string {
		switch w.random.IntN(12) {
		case 0, 1:
			return ""
		case 2:
			return strconv.Itoa(w.random.IntN(4))
		}
		return strconv.Itoa(w.random.IntN(values))
	}
	r := record{email: value(600), phone: value(900), name: value(40), zip: value(30), updated: w.random.IntN(6)}
	for r.id == "" || w.ids[r.id] {
		r.id = fmt.Sprintf([]string{"%d", "crm-%d", `é "%d", jr`, "#%d"}[w.random.IntN(4)], w.random.IntN(2000))
	}
	w.ids[r.id] = true
	return r
}

func (w *world) nodes() (ids []string) {
	for _, r := range w.records {
		ids = append(ids, r.id)
	}
	return ids
}

func (w *world) scores() map[string]int {
	scores := map[string]int{}
	for _, r := range w.records {
		scores[r.id] = r.updated
	}
	return scores
}

func (w *world) pairsFrom(similarity float64) []pair {
	return slices.DeleteFunc(slices.Clone(w.pairs), func(p pair) bool { return p.weight < similarity })
}

func recordsCSV(records []record) string {
	rows := [][]string{{"id", "email", "phone", "name", "zip", "updated"}}
	for _, r := range records {
		rows = append(rows, []string{r.id, r.email, r.phone, r.name, r.zip, strings.TrimPrefix(strconv.Itoa(r.updated), "0")})
	}
	return asCSV(rows)
}

func pairsCSV(pairs []pair) string {
	rows := [][]string{{"source", "target", "score"}}
	for _, p := range pairs {
		rows = append(rows, []string{p.a, p.b, fmt.Sprint(p.weight)})
	}
	return asCSV(rows)
}

func asCSV(rows [][]string) string {
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(rows) // A builder does not fail.
	return text.String()
}

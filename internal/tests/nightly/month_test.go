package nightly

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage"
)

const days = 30

func TestThirtyDays(t *testing.T) {
	ways := map[string]func(day int) string{
		"in memory": func(int) string { return "" },
		"in jobs": func(day int) string {
			return []string{"--reducers 3", "--memory 8KiB", "--algorithm hash-to-min"}[day%3]
		},
		"pipe": func(int) string { return "--engine pipe --reducers 2" },
	}
	for way, engineOn := range ways {
		for _, j := range jobs {
			t.Run(way+"/"+j.name, func(t *testing.T) {
				t.Parallel()
				seen := playMonth(newSite(t, storage.Local{}, t.TempDir()), j, engineOn)
				for kind, count := range seen {
					assert.Positive(t, count, "in the whole month, no entity was %s", kind)
				}
			})
		}
	}
}

// summary is the part of --stats that the model knows.
type summary struct {
	Nodes, Components int
	Changes           map[string]int
	Ignored           struct{ Count int }
}

// playMonth runs a job on each day's data and on its own result of the day
// before. It returns the sums of the changes.
func playMonth(s *site, j job, engineOn func(day int) string) map[string]int {
	w, seen, statsFile := newWorld(1), map[string]int{}, filepath.Join(s.TempDir(), "stats.json")
	before := make([]labels, 2)
	s.put("labels-0", "")
	for day := 1; day <= days; day++ {
		w.passDay(day)
		n := j.tonight(w, day)
		for name, text := range n.files {
			s.put(name, text)
		}
		command := fmt.Sprintf("%s --previous labels-%d", n.command, day-1)
		if n.extends {
			command += fmt.Sprintf(" --extend labels-%d", day-1)
		}
		options := command[strings.Index(command, " "):]
		output, changes, format := fmt.Sprint("labels-", day), fmt.Sprint("changes-", day), n.formats[day/2%len(n.formats)]
		command += fmt.Sprintf(" --format %s -o %s --changes %s --stats %s %s", format, s.path(output), s.path(changes), statsFile, engineOn(day))
		s.drive(command)

		var after []labels
		for column, clusters := range n.clusters {
			after = append(after, choose(clusters, before[column], n.scores))
		}
		require.Equal(s, after, s.result(output, format, len(after)), command)
		require.Equal(s, changeRows(before[0], after[0]), s.lines(changes), command)
		want := summary{Nodes: len(w.records), Components: len(n.clusters[0]), Changes: changeCounts(before[0], after[0])}
		want.Ignored.Count = n.hubs
		require.Equal(s, want, readSummary(s, statsFile), command)

		if format != "groups" && engineOn(day) == "" {
			s.drive("verify --result " + output + options)
		}

		for kind, count := range want.Changes {
			seen[kind] += count
		}
		before = after
	}
	return seen
}

func readSummary(s *site, file string) (read summary) {
	text, err := os.ReadFile(file)
	require.NoError(s, err)
	require.NoError(s, json.Unmarshal(text, &read))
	return read
}

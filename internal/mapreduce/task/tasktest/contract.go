package tasktest

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/storage"
	"hashtomin/streaming"
)

// Rig is an engine with a directory to work in.
type Rig struct {
	Engine engine.Engine
	Files  storage.FS
	Dir    string
}

// Job returns a job over an earlier one that left these parts.
func (r Rig) Job(t *testing.T, s *step.Step, reducers int, parts ...string) engine.Job {
	dir := storage.Join(r.Dir, rand.Text())
	job := engine.Job{
		Name: "002-" + s.Name, Step: s, Dir: storage.Join(dir, "job"),
		Params: step.Params{Memory: 64 << 20, Reducers: reducers, Job: 2},
	}
	for i, text := range parts {
		job.Parts = append(job.Parts, r.Put(t, storage.Join(dir, "earlier", engine.PartName(i)), text))
	}
	return job
}

// Put writes a file.
func (r Rig) Put(t *testing.T, location, text string) storage.Entry {
	require.NoError(t, r.Files.MkdirAll(storage.Dir(location), 0o777))
	require.NoError(t, storage.Commit(r.Files, location, []byte(text)))
	return storage.Entry{Location: location, Size: int64(len(text))}
}

// Run returns the records of each part, and the sum of their counters.
func (r Rig) Run(t *testing.T, job engine.Job) (parts [][]string, counters step.Counters) {
	require.NoError(t, r.Engine.Run(t.Context(), job))
	for partition := range job.Params.Reducers {
		text, err := storage.ReadFile(r.Files, storage.Join(job.Output(), engine.PartName(partition)))
		require.NoError(t, err)
		parts = append(parts, slices.Collect(strings.Lines(string(text))))
		record, err := storage.ReadFile(r.Files, storage.Join(job.Output(), engine.CountersName(partition)))
		require.NoError(t, err)
		require.NoError(t, counters.MergeRecord(record))
	}
	return parts, counters
}

// CheckShuffle holds the engine to its two promises, with records that a sort
// by fields, by number or by locale would put in another order.
func (r Rig) CheckShuffle(t *testing.T) {
	const reducers = 3
	var records []string
	for _, key := range []string{"a", "a\x01", "a b", "A", "é", "10", "9", "007", "日本", "z,\"", "~"} {
		for _, rest := range []string{"", "\tb", "\tb", "\tb\x01", "\tb\tc", "\t\td", "\tB\t1\t2\t3", "\t\xff"} {
			records = append(records, key+rest)
		}
	}
	half, earlierCounters := len(records)/2, string((&step.Counters{Sums: map[string]int64{"stale": 1}}).Line())
	job := r.Job(t, Place, reducers, strings.Join(records[half:], "\n")+"\n"+earlierCounters, "", strings.Join(records[:half], "\n")+"\n")
	r.Put(t, storage.Join(job.Output(), engine.PartName(0)), "left by an earlier attempt\n")
	done := 0.0
	job.Progress = func(share float64) { done = share }

	got, counters := r.Run(t, job)

	want := make([][]string, reducers)
	for _, record := range slices.Sorted(slices.Values(records)) {
		key, _, _ := strings.Cut(record, "\t")
		partition := streaming.Partition([]byte(key), reducers)
		want[partition] = append(want[partition], fmt.Sprintf("%d\t%s\n", partition, record))
	}
	assert.Equal(t, want, got)
	assert.EqualValues(t, len(records), counters.Sums[step.MapInputRecords])
	assert.EqualValues(t, 1, counters.Sums[step.MapTasks], "small parts share a mapper")
	assert.NotContains(t, counters.Sums, "stale")
	assert.Equal(t, 1.0, done)
}

// CheckEdges reads an edge from a file of each name, and from the first twice.
func (r Rig) CheckEdges(t *testing.T, dir string, names ...string) {
	var files []input.File
	var want []string
	for i, name := range names {
		edge := fmt.Sprintf("%d\t%d\n", i, i+1)
		detected, err := input.Detect(r.Files, []storage.Entry{r.Put(t, storage.Join(dir, name), edge)}, input.Options{})
		require.NoError(t, err)
		files, want = append(files, detected...), append(want, edge)
	}
	if len(names) > 0 {
		files, want = append(files, files[0]), append(want, want[0])
	}
	job := r.Job(t, Edges, 2)
	var err error
	job.Files, err = r.Engine.Stage(t.Context(), files, job.Dir+"-input")
	require.NoError(t, err)

	got, counters := r.Run(t, job)

	assert.ElementsMatch(t, want, slices.Concat(got...))
	assert.EqualValues(t, len(want), counters.Sums[step.InputRows])
	assert.Positive(t, counters.Sums[step.MapTasks])
}

// CheckRefusal has a mapper refuse with more input left than a pipe holds.
func (r Rig) CheckRefusal(t *testing.T) {
	_, counters := r.Run(t, r.Job(t, Outgrow, 2, strings.Repeat("a\tb\n", 100000)))
	require.NotNil(t, counters.Refusal)
	assert.ErrorIs(t, counters.Refusal, step.ErrTooBig)
	assert.ErrorContains(t, counters.Refusal, "raise --memory")
}

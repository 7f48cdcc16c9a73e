package contract

import (
	"bytes"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/graph"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/streaming"
)

// edgeList is one mapper's input, such as "a-b b-c".
type edgeList string

func (l *edgeList) Next() (*graph.Batch, error) {
	if *l == "" {
		return nil, io.EOF
	}
	batch := &graph.Batch{}
	for id := range strings.FieldsSeq(strings.ReplaceAll(string(*l), "-", " ")) {
		batch.AddID([]byte(id))
	}
	*l = ""
	return batch, nil
}
func (*edgeList) Totals() graph.Totals { return graph.Totals{} }
func (*edgeList) Close() error         { return nil }

func mapEdges(t *testing.T, s *step.Step, params step.Params, splits ...edgeList) string {
	var out bytes.Buffer
	for _, split := range splits {
		_, err := s.MapEdges(params, step.Place{Budget: params.TableBudget()}, &split, &out)
		require.NoError(t, err)
	}
	return out.String()
}

func mapRecords(t *testing.T, s *step.Step, params step.Params, records string) string {
	var out bytes.Buffer
	_, err := s.MapRecords(params, step.Place{Budget: params.TableBudget()}, strings.NewReader(records), &out)
	require.NoError(t, err)
	return out.String()
}

// reduce returns the output of all reducers, and their counters.
func reduce(t *testing.T, s *step.Step, params step.Params, records string) (string, map[string]int64) {
	shares := make([]string, params.Reducers)
	for _, line := range slices.Sorted(strings.Lines(records)) {
		key, _ := streaming.Record(line).Cut()
		shares[streaming.Partition(key, params.Reducers)] += line
	}
	var out bytes.Buffer
	var total step.Counters
	for partition, share := range shares {
		place := step.Place{Partition: partition, Budget: params.TableBudget(), Scratch: t.TempDir()}
		counters, err := s.ReduceRecords(params, place, strings.NewReader(share), &out)
		require.NoError(t, err)
		total.Merge(counters)
	}
	return out.String(), total.Sums
}

var keyPrefix = regexp.MustCompile(`(?m)(^|\t)(?:[^\t\n]{6})?_`)

// readable sorts records, and spells each key as its id.
func readable(records string) []string {
	text := strings.ReplaceAll(keyPrefix.ReplaceAllString(records, "$1"), "\t", " ")
	return slices.Sorted(slices.Values(strings.Split(strings.TrimSpace(text), "\n")))
}

// example has a seed with which the labels are those of the package comment.
var example = step.Params{Memory: 1 << 20, Reducers: 1, Job: 1, LiveJob: 1, Seed: 13, Format: step.TSV}

var exampleResult = []string{"a a", "b a", "c a", "d a", "x x", "y x"}

func TestExample(t *testing.T) {
	labels := mapEdges(t, start, example, "a-b b-c x-y", "c-d")
	require.Equal(t, []string{"a l b", "b l b", "c l b", "c l d", "d l d", "x l y", "y l y"}, readable(labels))

	twoReducers := example
	twoReducers.Reducers = 2
	state, _ := reduce(t, start, twoReducers, labels)
	require.Equal(t, []string{"b 1 a", "b 1 b", "b 1 c", "d 1 d", "d e b", "y 1 x", "y 1 y"}, readable(state))

	components, _ := reduce(t, finish, example, mapRecords(t, finish, example, state))
	require.Equal(t, []string{"b d a 4", "d d a 4"}, readable(components))

	result, _ := reduce(t, export, example, mapRecords(t, export, example, state+components))
	require.Equal(t, exampleResult, readable(result))

	for _, reducers := range []int{1, 2, 5} {
		params := example
		params.Reducers = reducers
		result, _ = reduce(t, finishAndExport, params, mapRecords(t, finishAndExport, params, state))
		require.Equal(t, exampleResult, readable(result), "in one job, with %d reducers", reducers)
	}
}

func TestAFailedDirectJobIsTheFirstRound(t *testing.T) {
	labels := mapEdges(t, direct, example, "a-b b-c x-y", "c-d")
	tight := example
	tight.Memory, tight.OrFirstRound = 64, true
	want, wantCounters := reduce(t, start, tight, labels)

	got, counters := reduce(t, direct, tight, labels)

	require.Equal(t, want, got)
	require.Subset(t, counters, wantCounters)
	require.EqualValues(t, 1, counters["first_rounds"])
}

package hashtomin

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/step"
)

// key gives all nodes one hash, so that they sort by their digit, as in the paper.
func key(digit rune) string { return "------A" + string(digit) }

// stateOf makes records of clusters that are written as "v:members".
func stateOf(clusters string) (state string) {
	for cluster := range strings.FieldsSeq(clusters) {
		v, members := rune(cluster[0]), cluster[2:]
		for _, u := range members {
			state += key(v) + "\t" + key(rune(members[0])) + "\tc\t" + key(u) + "\n"
		}
	}
	return state
}

var place = step.Place{Budget: 1 << 10}

func reduce(s *step.Step, messages string) (string, map[string]int64, error) {
	var out strings.Builder
	sorted := strings.Join(slices.Sorted(strings.Lines(messages)), "")
	counters, err := s.ReduceRecords(step.Params{}, place, strings.NewReader(sorted), &out)
	return out.String(), counters.Sums, err
}

func job(s *step.Step, state string) (string, map[string]int64, error) {
	var messages strings.Builder
	_, mapErr := s.MapRecords(step.Params{}, place, strings.NewReader(state), &messages)
	output, counters, err := reduce(s, messages.String())
	return output, counters, cmp.Or(mapErr, err)
}

// This is the table in the package comment.
func TestThePathWorkedByHand(t *testing.T) {
	var messages string
	for edge := range strings.FieldsSeq("12 24 43 35 12 44") {
		v, u := key(rune(edge[0])), key(rune(edge[1]))
		messages += v + "\tc\t" + u + "\n" + u + "\tc\t" + v + "\n"
	}
	state, counters, err := reduce(Start, messages)
	assert.EqualValues(t, 5, counters[step.InputNodes])

	for _, want := range []struct {
		clusters  string
		unsettled int64
	}{
		{"1:12 2:124 3:345 4:234 5:35", 3},
		{"1:124 2:1234 3:2345 4:123 5:3", 3},
		{"1:1234 2:12345 3:123 4:12 5:2", 3},
		{"1:12345 2:12 3:1 4:1 5:1", 1},
		{"1:12345 2:1 3:1 4:1 5:1", 0},
	} {
		require.NoError(t, err)
		require.Equal(t, stateOf(want.clusters), state)
		assert.Equal(t, want.unsettled, counters[Unsettled], want.clusters)
		assert.EqualValues(t, strings.Count(state, "\n"), counters[StatePairs])

		labels, _, exportErr := job(Export, state)
		if want.unsettled > 0 {
			assert.ErrorIs(t, exportErr, errNeedsRounds)
		} else {
			assert.NoError(t, exportErr)
			assert.Equal(t, "1\t1\n2\t1\n3\t1\n4\t1\n5\t1\n", labels)
		}
		state, counters, err = job(Round, state)
	}
}

func TestThePapersExample(t *testing.T) {
	state, _, err := job(Round, stateOf("1:124 5:345"))
	require.NoError(t, err)
	assert.Equal(t, stateOf("1:124 2:1 3:345 4:13 5:3"), state)
	for range 3 {
		state, _, err = job(Round, state)
		require.NoError(t, err)
	}
	assert.Equal(t, stateOf("1:12345 2:1 3:1 4:1 5:1"), state)
}

func TestAMapperSendsAMessageOnce(t *testing.T) {
	counters, err := Round.MapRecords(step.Params{}, place, strings.NewReader(stateOf("3:12 4:12 5:12 6:12")), io.Discard)
	require.NoError(t, err)
	assert.EqualValues(t, 3, counters.Sums[step.ShuffleRecords])
}

package paper

import (
	"bytes"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/components/hashtomin"
	"hashtomin/internal/graph"
	"hashtomin/internal/mapreduce/step"
)

func TestStepsRefuseForeignRecords(t *testing.T) {
	for _, a := range all {
		for _, s := range a.Steps {
			for _, text := range []string{"1\t2\n", "\n", "alice@example.com\tbob@example.com\n", "a\tb\tc\td\n", key(1) + "\tc\n"} {
				_, err := s.ReduceRecords(step.Params{}, smallPlace, strings.NewReader(text), io.Discard)
				assert.ErrorIs(t, err, step.ErrForeign, "reducer %s on %q", s.Name, text)
				if !s.ReadsEdges {
					_, _, err = new(inMemory).step(s, text)
					assert.ErrorIs(t, err, step.ErrForeign, "%s on %q", s.Name, text)
				}
			}
		}
	}
}

func TestHashToAllRefusesAClusterTooLongToFinish(t *testing.T) {
	var messages bytes.Buffer
	for n := 0; messages.Len() < 2*longestCluster; n++ {
		messages.WriteString(key(0) + "\tc\t------_" + strconv.Itoa(1e6+n) + strings.Repeat("x", 1000) + "\n")
	}
	_, err := hashToAllRound.ReduceRecords(step.Params{}, smallPlace, &messages, io.Discard)
	require.ErrorIs(t, err, step.ErrTooBig)
}

func TestMappersDropRepeats(t *testing.T) {
	// A thousand nodes hold the same two, and so all send the same three messages.
	c := clusters{}
	for v := 3; v < 1003; v++ {
		c[v] = []int{1, 2}
	}
	counters, err := balancedRound.MapRecords(step.Params{}, smallPlace, strings.NewReader(c.state()), io.Discard)
	require.NoError(t, err)
	assert.EqualValues(t, 3, counters.Sums[step.ShuffleRecords])
}

func TestRoundsAllocateNothingPerRecord(t *testing.T) {
	l := &inMemory{params: step.Params{BalanceThreshold: 3}}
	for n := range graph.ID(5000) {
		l.ends = append(l.ends, n, n/4)
	}
	for round, first := range map[*step.Step]*step.Step{
		hashtomin.Round: hashtomin.Start, balancedRound: balancedStart, hashToAllRound: hashToAllStart,
		hashMinRound: hashMinStart, spreadMinRound: hashMinStart, greaterToMinRound: hashMinStart,
	} {
		state := l.steps(t, "", first)
		var mapped strings.Builder
		_, err := round.MapRecords(l.params, smallPlace, strings.NewReader(state), &mapped)
		require.NoError(t, err)
		sorted := strings.Join(sortedLines(mapped.String()), "")
		assert.Less(t, testing.AllocsPerRun(1, func() {
			_, _ = round.MapRecords(l.params, smallPlace, strings.NewReader(state), io.Discard)
			_, _ = round.ReduceRecords(l.params, smallPlace, strings.NewReader(sorted), io.Discard)
		}), 100.0, round.Name)
	}
}

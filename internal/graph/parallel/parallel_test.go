package parallel_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"hashtomin/internal/graph/parallel"
)

func TestTurnsComeInOrderEvenAfterASleep(t *testing.T) {
	var turns parallel.Turns
	var got, want []int
	parallel.Ranges(16, 95, 2, func(_, from, to int) {
		if from%20 == 0 {
			time.Sleep(5 * time.Millisecond)
		}
		turns.Take(int64(from/2), func() {
			for n := from; n < to; n++ {
				got = append(got, n)
			}
		})
	})
	for n := range 95 {
		want = append(want, n)
	}
	assert.Equal(t, want, got)
}

func TestAPanicReachesTheCallerAndBlocksNoTurn(t *testing.T) {
	var turns parallel.Turns
	assert.PanicsWithValue(t, "no memory", func() {
		parallel.Run(4, func(thread int) {
			turns.Take(int64(thread), func() {
				if thread == 1 {
					panic("no memory")
				}
			})
		})
	})
}

package shuffle

import (
	"bytes"
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// lineCounter keeps nothing of what it is given.
type lineCounter struct{ lines int }

func (c *lineCounter) Write(text []byte) (int, error) {
	c.lines += bytes.Count(text, []byte{'\n'})
	return len(text), nil
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestManyReducersShareOneBudget(t *testing.T) {
	const reducers, budget, passes = 2000, 2 << 20, 4
	var records []byte
	for n := 0; len(records) < budget; n++ {
		records = fmt.Appendf(records, "%d\t%x%x\n", n*7919, n*104729, n*1299709)
	}
	var out lineCounter
	before := liveHeap()

	packer := NewPacker(&out, reducers, budget)
	for range passes {
		_, err := packer.Write(records)
		require.NoError(t, err)
	}

	assert.LessOrEqual(t, len(packer.waiting), budget)
	assert.Less(t, liveHeap()-before, budget/4, "beside the records that wait, off the heap")
	require.NoError(t, packer.Close())
	assert.Less(t, out.lines, 2*passes*reducers, "blocks are more than half full")
	runtime.KeepAlive(records)
}

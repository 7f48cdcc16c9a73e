package forest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestARefusedMergeClosesBothClusters(t *testing.T) {
	atMostFive := func(a, b int64) bool { return a+b <= 5 }
	a, b, c, empty := Size(2), Size(3), Size(1), Size(0)

	assert.True(t, a.Merge(&b, atMostFive))
	assert.Equal(t, Size(5), a)

	assert.False(t, a.Merge(&c, atMostFive))
	assert.True(t, a.Closed() && c.Closed())
	assert.Equal(t, []int64{5, 1}, []int64{a.Nodes(), c.Nodes()})

	assert.False(t, b.Merge(&c, atMostFive), "four nodes would be allowed, but the merge lies above a refused one")
	assert.True(t, b.Closed())

	large := Size(9)
	assert.True(t, empty.Merge(&large, atMostFive), "an empty cluster takes any")
	assert.Equal(t, large, empty)
}

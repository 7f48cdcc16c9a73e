package forest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFitsHeedsTheBudgetAndTheLimitOnNodes(t *testing.T) {
	need := Need(1000, 8000, 4)
	assert.True(t, Fits(need, 1000, 8000, 4))
	assert.False(t, Fits(need-1, 1000, 8000, 4))

	const terabyte = 1 << 40
	assert.True(t, Fits(terabyte, 1<<30-1, 0, 0))
	assert.False(t, Fits(terabyte, 1<<30, 0, 0))
}

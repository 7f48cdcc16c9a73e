package hashtomin

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheFilterNeverInventsARepeat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, budget := range []int64{0, 100, 1 << 10} {
		f, seen, repeats := NewRepeatFilter(budget), map[[2]string]bool{}, 0
		for range 20_000 {
			v, u := strings.Repeat("a", 1+random.IntN(9)), strings.Repeat("a", 1+random.IntN(40))
			if !f.Add([]byte(v), []byte(u)) {
				require.True(t, seen[[2]string{v, u}])
				repeats++
			}
			seen[[2]string{v, u}] = true
		}
		assert.Positive(t, repeats)
		assert.LessOrEqual(t, int64(cap(f.text)+4*len(f.slots)), max(budget, bytesPerSlot))
	}
}

package radix

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func randomItems(n int, mask uint64) []Item {
	random, items := rand.New(rand.NewPCG(1, mask)), make([]Item, n)
	for i := range items {
		items[i] = Item{Key: random.Uint64() & mask, A: uint32(i)}
	}
	return items
}

func byKey(a, b Item) int { return cmp.Compare(a.Key, b.Key) }

func TestSort(t *testing.T) {
	for _, mask := range []uint64{0, 7, 0x8000_0000_0100_0001, 1<<64 - 1} {
		items := randomItems(5000, mask)
		Sort(items)
		require.True(t, slices.IsSortedFunc(items, byKey))
		slices.SortFunc(items, func(a, b Item) int { return cmp.Compare(a.A, b.A) })
		require.Equal(t, randomItems(5000, mask), items)
	}
}

func BenchmarkSort(b *testing.B) {
	items := randomItems(1<<20, 1<<64-1)
	for name, sort := range map[string]func([]Item){"radix": Sort, "slices": func(items []Item) { slices.SortFunc(items, byKey) }} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				sort(slices.Clone(items))
			}
		})
	}
}

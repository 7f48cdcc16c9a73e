package node

import (
	"bytes"
	"cmp"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var idsInOrder = []string{
	"-" + strings.Repeat("9", 40), "-10", "-9", "-3", "0", "9", "10", strings.Repeat("9", 26), "1" + strings.Repeat("0", 26),
	strings.Repeat("1", 4096), "\x00", "\x01", "\x0b", "\x0b\x0b", "\x0c", "-", "-0", "-07", "007", "1e3", "a", "a\x00", "a b", "ab", "é",
}

func TestKeysSortInIDOrder(t *testing.T) {
	for i, a := range idsInOrder {
		for j, b := range idsInOrder {
			recordA, recordB := append(AppendKey(nil, []byte(a)), "\tz"...), append(AppendKey(nil, []byte(b)), "\tz"...)
			require.Equal(t, cmp.Compare(i, j), bytes.Compare(recordA, recordB), "%q %q", a, b)
			require.Equal(t, cmp.Compare(i, j), cmp.Compare(Compare([]byte(a), []byte(b)), 0), "%q %q", a, b)
		}
	}
}

func FuzzKeys(f *testing.F) {
	for _, id := range idsInOrder {
		f.Add([]byte(id))
	}
	f.Fuzz(func(t *testing.T, id []byte) {
		if len(id) == 0 || len(id) > 4096 {
			return
		}
		hashed := AppendHashed(nil, id, 1)
		require.True(t, IsHashed(hashed))
		require.Equal(t, id, AppendID(nil, KeyOf(hashed)))
		if IsKey(id) { // Whatever passes for a key can be read.
			require.NotEmpty(t, AppendID(nil, id))
		}
	})
}

func TestRanksSortInMergeOrder(t *testing.T) {
	var last []byte
	for _, distance := range []float64{-math.MaxFloat64, -1, -math.SmallestNonzeroFloat64, 0, 1e-300, 0.5, 2, math.MaxFloat64} {
		for _, ends := range [][2]string{{"_a", "_ab"}, {"_z", "_a"}, {"_ab", "_ac"}} {
			rank := AppendRank(nil, distance, []byte(ends[0]), []byte(ends[1]))
			require.Less(t, string(last), string(rank))
			back, smaller, larger := SplitRank(rank)
			require.Equal(t, []any{distance, min(ends[0], ends[1]), max(ends[0], ends[1])}, []any{back, string(smaller), string(larger)})
			last = rank
		}
	}
	require.Equal(t, OrderedBits(0), OrderedBits(math.Copysign(0, -1)))
}

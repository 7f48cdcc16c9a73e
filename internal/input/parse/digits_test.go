package parse

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWeightsRoundAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 50000 {
		digits := strconv.FormatUint(random.Uint64N(1e19)>>random.IntN(16), 10)
		point := random.IntN(len(digits) + 1)
		text := digits[:point] + "." + digits[point:]
		want, err := strconv.ParseFloat(text, 64)
		if got, _ := leadingWeight([]byte(text+"\n--------"), 0); err != nil || got != want {
			t.Fatalf("%s read as %v, not %v", text, got, want)
		}
	}
}

func FuzzLeadingWeight(f *testing.F) {
	for _, seed := range []string{"0", "-0", ".5", "5.", ".", "-", "0.1", "123456789012345", "9007199254740993", "0.000000000000001", "1e5", "1e", "1.5E-7", "1e999"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, end := leadingWeight([]byte(text+"\n--------"), 0)
		if end < 0 {
			return
		}
		want, err := strconv.ParseFloat(text[:end], 64)
		require.NoError(t, err)
		require.Equal(t, math.Float64bits(want), math.Float64bits(got))
	})
}

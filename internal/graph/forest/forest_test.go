package forest

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"hashtomin/internal/graph"

	"github.com/stretchr/testify/require"
	"github.com/zeebo/xxh3"
)

func TestIDsWithOneHashStayApart(t *testing.T) {
	f := New(1<<20, 0)
	defer f.Free()
	f.Reserve(4)
	for range 2 {
		require.EqualValues(t, 0, f.addText([]byte("ann"), 7))
		require.EqualValues(t, 1, f.addText([]byte("bob"), 7))
		require.EqualValues(t, 2, f.addNumber(1<<40, 7))
		require.EqualValues(t, 3, f.addNumber(1<<41, 7))
	}
}

func TestIDsChosenByTheirHashSpreadOverTheSlots(t *testing.T) {
	for name, shift := range map[string]int{"a label's priority": 28, "the order of keys": 32} {
		f := New(8<<20, 0)
		for i := int64(0); f.Len() < 5000; i++ {
			if id := strconv.AppendInt(nil, i, 10); xxh3.Hash(id)>>shift&15 == 0 {
				f.Add(id)
			}
		}
		probes := 0
		for at, slot := range f.slots {
			if slot != 0 {
				probes += 1 + (at-f.home(uint32(slot>>32))+len(f.slots))%len(f.slots)
			}
		}
		require.Less(t, probes, 3*f.Len(), name)
		f.Free()
	}
}

func TestNumbersAreFoundAgainWhereverTheyAreKept(t *testing.T) {
	f, random, want := New(8<<20, 0), rand.New(rand.NewPCG(1, 1)), map[graph.ID]uint32{}
	defer f.Free()
	for range 400 {
		ends, bits := make([]graph.ID, f.Stride()), 1+random.IntN(59)
		for i := range ends {
			ends[i] = graph.ID(random.Uint64N(1 << (1 + random.IntN(bits))))
		}
		for i, n := range f.AddEnds(&graph.Batch{}, ends) {
			if _, seen := want[ends[i]]; !seen {
				want[ends[i]] = uint32(len(want))
			}
			if want[ends[i]] != n || string(f.Append(nil, n)) != strconv.FormatUint(uint64(ends[i]), 10) {
				t.Fatalf("%d became node %d, which is %s", ends[i], n, f.Append(nil, n))
			}
		}
	}
}

func TestNeedIsJustEnough(t *testing.T) {
	for _, nodes := range []int64{5, 1000, 3073, 50_000} {
		f := New(Need(nodes, 8*nodes, 0), 0)
		for f.Reserve(nodes); !f.Overfull(); {
			f.Add(strconv.AppendInt(nil, int64(1e7+f.Len()), 10))
		}
		require.EqualValues(t, nodes+1, f.Len())
		f.Free()
	}
}

func BenchmarkAppendNumber(b *testing.B) {
	for name, format := range map[string]func([]byte, uint64) []byte{
		"ours":    appendNumber,
		"strconv": func(dst []byte, n uint64) []byte { return strconv.AppendUint(dst, n, 10) },
	} {
		b.Run(name, func(b *testing.B) {
			text := make([]byte, 0, 32)
			for n := uint64(1); b.Loop(); n = (n + 1234567) % (1 << 22) {
				format(text, n)
			}
		})
	}
}

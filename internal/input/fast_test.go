package input

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"hashtomin/internal/graph"

	"github.com/stretchr/testify/require"
)

type shape struct {
	name string
	opts Options
	row  func(r *rand.Rand) string
}

var cleanShapes = []shape{
	{"integers", Options{}, func(r *rand.Rand) string { return fmt.Sprintf("%d\t%d\n", r.IntN(1<<20), r.IntN(1<<20)) }},
	{"integers with commas and CRLF", Options{}, func(r *rand.Rand) string { return fmt.Sprintf("%d,%d\r\n", r.IntN(1<<20), r.IntN(1<<20)) }},
	{"long integers", Options{}, func(r *rand.Rand) string { return fmt.Sprintf("%d %d\n", r.Int64N(1e18), r.Int64N(1e18)) }},
	{"strings", Options{}, func(r *rand.Rand) string { return fmt.Sprintf("rec-%08x\trec-%08x\n", r.Uint32(), r.Uint32()) }},
	{"hexadecimal", Options{}, func(r *rand.Rand) string { return fmt.Sprintf("%016x\t%016x\n", r.Uint64(), r.Uint64()) }},
	{"weights", weighted, func(r *rand.Rand) string {
		return fmt.Sprintf("%d\t%d\t%.6f\n", r.IntN(1<<20), r.IntN(1<<20), r.Float64())
	}},
	{"full-length weights", weighted, func(r *rand.Rand) string {
		return fmt.Sprintf("%d\t%d\t%v\n", r.IntN(1<<20), r.IntN(1<<20), r.Float64())
	}},
	{"unused weights", Options{}, func(r *rand.Rand) string {
		return fmt.Sprintf("%d\t%d\t%.6f\n", r.IntN(1<<20), r.IntN(1<<20), r.Float64())
	}},
	{"quoted", Options{}, func(r *rand.Rand) string { return fmt.Sprintf("\"rec-%08x\",\"rec-%08x\"\n", r.Uint32(), r.Uint32()) }},
}

func (s shape) generate(t testing.TB, rows int) ([]byte, File) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for range rows {
		text.WriteString(s.row(random))
	}
	file, err := settled(t, text.String(), s.opts)
	require.NoError(t, err)
	return []byte(text.String()), file
}

func skim(t testing.TB, edges graph.Edges) {
	for {
		if _, err := edges.Next(); errors.Is(err, io.EOF) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
	}
}

func TestCleanRowsAllocateNothing(t *testing.T) {
	const rows = 6000
	for _, s := range cleanShapes {
		text, file := s.generate(t, rows)
		allocations := testing.AllocsPerRun(1, func() { skim(t, OpenFile(bytes.NewReader(text), file)) })
		require.Less(t, allocations, rows/50.0, s.name)
	}
}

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

// BenchmarkRead sets both paths beside encoding/csv, which only cuts the fields.
func BenchmarkRead(b *testing.B) {
	const rows = 200000
	for _, s := range cleanShapes {
		text, file := s.generate(b, rows)
		for _, way := range []string{"fast", "plain", "csv"} {
			b.Run(s.name+"/"+way, func(b *testing.B) {
				start := processorTime(b)
				for b.Loop() {
					if way == "csv" {
						skimCSV(text, file.Separator)
						continue
					}
					from := newFileSource(bytes.NewReader(text), file)
					from.grammar.fast = from.grammar.fast && way == "fast"
					skim(b, newSerial(from))
				}
				b.ReportMetric(float64(processorTime(b)-start)/float64(b.N*rows), "cpu-ns/row")
			})
		}
	}
}

func skimCSV(text []byte, separator byte) {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma, r.ReuseRecord = rune(separator), true
	for err := error(nil); err == nil; {
		_, err = r.Read()
	}
}

// processorTime stays true on a busy machine, as the clock does not.
func processorTime(b *testing.B) int64 {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return usage.Utime.Nano() + usage.Stime.Nano()
}

func BenchmarkSettle(b *testing.B) {
	for _, s := range cleanShapes {
		text, _ := s.generate(b, 10000)
		files, entries := oneFile(string(text))
		b.Run(s.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := Settle(files, entries, s.opts)
				require.NoError(b, err)
			}
		})
	}
}

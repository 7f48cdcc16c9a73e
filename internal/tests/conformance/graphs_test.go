package conformance

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"hashtomin/internal/mapreduce/step"
)

var awkwardIDs = []string{
	"0", "-0", "7", "007", "-1", "-10", "-9", "1e3", "4294967296", "999999999999999999", "1000000000000000000",
	"18446744073709551616", "123456789012345678901234567890", "-123456789012345678901234567890",
	"a", "A", "a b", " a", "ab", "a\x01", "a\x00b", "\x0b", "\x0bK", "é", "日本", `"`, `a"b`, `back\slash`, "a,b",
	"#tag", "%", "!", "!tally", "~", "_", "+", "\uFEFFmark", "source", strings.Repeat("long", 300),
	"=", "\x1e", "\x1b", "\x1bs",
}

// zoo is one graph with something of everything, for engines whose jobs are
// slow. Its diameter is small, since hash-min takes a job for each step.
func zoo() (edges []edge) {
	random := rand.New(rand.NewPCG(7, 7))
	add := func(a, b string) { edges = append(edges, edge{a, b, float64(random.IntN(5) - 1)}) }
	for i, id := range awkwardIDs {
		add(id, awkwardIDs[i/4*4])
	}
	for i := range 40 {
		add("hub", "leaf"+strconv.Itoa(i))
		add("dense"+strconv.Itoa(random.IntN(9)), "dense"+strconv.Itoa(random.IntN(9)))
	}
	for i := 100; i < 124; i++ {
		add(strconv.Itoa(i), strconv.Itoa(i+min(1, (i+1)%4)))
	}
	add("lone", "lone")
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	return edges
}

// path has its nodes in the given order, and distinct weights.
func path(order []int) (edges []edge) {
	for i := 1; i < len(order); i++ {
		edges = append(edges, edge{strconv.Itoa(order[i-1]), strconv.Itoa(order[i]), float64(order[i])})
	}
	return edges
}

var weights = []float64{-2.5, math.Copysign(0, -1), 0, 0.25, 1, 1, 2, 3}

// drawGraph mixes chains, hubs, repeats and loops, with heavy ties or with few.
func drawGraph(t *rapid.T, mostNodes int) (edges []edge) {
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "graph"), 0))
	ids := make([]string, rapid.IntRange(1, mostNodes).Draw(t, "nodes"))
	for i := range ids {
		ids[i] = strconv.Itoa(random.IntN(300))
		if random.IntN(3) == 0 {
			ids[i] = awkwardIDs[random.IntN(len(awkwardIDs))]
		}
	}
	chain, hub, tied := random.Float64(), random.Float64()/2, random.IntN(3) > 0
	for i := range random.IntN(2*len(ids) + 1) {
		e := edge{ids[random.IntN(len(ids))], ids[random.IntN(len(ids))], weights[random.IntN(len(weights))]}
		if random.Float64() < chain {
			e.A, e.B = ids[i%len(ids)], ids[(i+1)%len(ids)]
		} else if random.Float64() < hub {
			e.A = ids[0]
		}
		if !tied {
			e.Weight = float64(random.IntN(600)-200) / 100
		}
		edges = append(edges, e)
	}
	return edges
}

func drawParams(t *rapid.T) step.Params {
	return step.Params{
		Reducers:         rapid.IntRange(0, 5).Draw(t, "reducers"),
		Seed:             rapid.Uint64().Draw(t, "seed"),
		BalanceThreshold: rapid.SampledFrom([]int64{1, 2, 5, 1000}).Draw(t, "balance"),
		Format:           rapid.SampledFrom([]string{"tsv", "tsv", "csv", "groups", "sizes"}).Draw(t, "format"),
		MinSize:          rapid.SampledFrom([]int64{1, 1, 2, 4}).Draw(t, "min-size"),
	}
}

func drawRule(t *rapid.T) step.Rule {
	sizes := rapid.SampledFrom([]int64{0, 0, 0, 1, 2, 3, 4, 7, 12})
	return step.Rule{
		Similarity: rapid.Bool().Draw(t, "similarity"),
		Thresholds: rapid.SliceOfN(rapid.SampledFrom(weights), 0, 4).Draw(t, "thresholds"),
		MaxSize:    sizes.Draw(t, "max-size"), StopSize: sizes.Draw(t, "stop-size"),
	}
}

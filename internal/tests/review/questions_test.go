package review

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// newQuestion draws a graph of several parts, with repeats, loops and many equal
// weights, and some options for it.
func newQuestion(seed uint64) question {
	r := rand.New(rand.NewPCG(seed, 17))
	q := question{similarity: r.IntN(2) == 0, onePerSource: r.IntN(3) > 0}
	// More than 64 sources or pairs in a component take another path than fewer.
	sources, largestPart := []int{2, 5, 150}[r.IntN(3)], []int{6, 20, 150}[r.IntN(3)]
	hasApart, weights := r.IntN(2) == 0, []int{3, 8, 1000}[r.IntN(3)]
	for first := 0; first < 150; {
		ids := make([]string, 1+r.IntN(largestPart))
		for i := range ids {
			ids[i] = fmt.Sprintf("s%d-__-%d", r.IntN(sources), first+i)
			if !q.onePerSource && r.IntN(3) > 0 {
				ids[i] = fmt.Sprint(first + i - 20)
			}
		}
		first += len(ids)
		anyPair := func() edge {
			return edge{ids[r.IntN(len(ids))], ids[r.IntN(len(ids))], float64(r.IntN(weights))/float64(weights)*4 - 1}
		}
		for range len(ids) * (2 + r.IntN(5)) / 2 {
			q.edges = append(q.edges, anyPair())
		}
		for i := r.IntN(2 * len(ids)); hasApart && i > 0; i-- {
			q.apart = append(q.apart, anyPair())
		}
	}
	r.Shuffle(len(q.edges), func(i, j int) { q.edges[i], q.edges[j] = q.edges[j], q.edges[i] })
	if hasApart {
		q.apart = append(q.apart, edge{a: q.edges[0].a, b: q.edges[1].b}, edge{a: q.edges[0].a, b: "stranger"})
	}
	if q.onePerSource && r.IntN(3) == 0 {
		q.sources = []string{"s1", "s4"}
	}
	for _, at := range r.Perm(6)[:r.IntN(4)] {
		q.thresholds = append(q.thresholds, float64(at)/2-0.5)
	}
	if r.IntN(4) == 0 || !q.onePerSource && !hasApart && len(q.thresholds) == 0 {
		q.maxSize = 2 + r.IntN(10)
	}
	return q
}

func textOf(edges []edge) string {
	var text strings.Builder
	text.WriteString("source\ttarget\tweight\n")
	for _, e := range edges {
		fmt.Fprintf(&text, "%s\t%s\t%v\n", e.a, e.b, e.weight)
	}
	return text.String()
}

// command writes the question's files, and returns the driver's arguments.
func (q question) command(w workplace) []string {
	input := w.write("edges.tsv", textOf(q.edges))
	if q.unweighted {
		return []string{"components", input}
	}
	args, option := []string{"cluster", input}, "--max-distance="
	if q.similarity {
		args, option = append(args, "--similarity"), "--min-similarity="
	} else {
		args = append(args, "--distance")
	}
	for _, threshold := range q.thresholds {
		args = append(args, fmt.Sprint(option, threshold))
	}
	if q.maxSize > 0 {
		args = append(args, fmt.Sprint("--max-size=", q.maxSize))
	}
	if q.sources != nil {
		args = append(args, "--one-per-source="+strings.Join(q.sources, ","))
	} else if q.onePerSource {
		args = append(args, "--one-per-source")
	}
	if q.apart != nil {
		args = append(args, "--apart", w.write("apart.tsv", textOf(q.apart)))
	}
	return args
}

package earlier

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/mapreduce/step"
)

// CheckFit refuses a result whose ids or label columns are not those of this run.
func (r Result) CheckFit(rule step.Rule, bipartite bool) error {
	sampled := r.sampled()
	for _, file := range sampled {
		if err := file.CheckLabelColumns(rule.Columns()); err != nil {
			return err
		}
	}
	if bipartite && len(sampled) > 0 && !r.isSided() {
		return dialect.Badf("its ids do not start with l: or r:, so none would match an id of this run: give --bipartite to both runs or to neither")
	}
	return nil
}

// Doubts returns warnings about a result that fits, but may not be what the user meant.
func (r Result) Doubts(bipartite bool) (doubts []string) {
	if r.isSided() && !bipartite {
		doubts = append(doubts, "its ids start with l: or r:; if its run had --bipartite, this one needs it too")
	}
	sampled := r.sampled()
	if len(sampled) > 0 && !slices.ContainsFunc(sampled, func(file dialect.File) bool { return !file.Result.Lone }) {
		doubts = append(doubts, "its first rows have one id each, and are read as lone nodes; a result in the format duplicates keeps no clusters")
	}
	return doubts
}

func (r Result) isSided() bool {
	return slices.ContainsFunc(r.sampled(), func(file dialect.File) bool { return file.Result.Sided })
}

// CheckThresholds refuses to extend a result whose header names other thresholds.
func (r Result) CheckThresholds(rule step.Rule) error {
	for _, file := range r.sampled() {
		if named := file.Result.Thresholds; named != nil && !slices.Equal(named, rule.Thresholds) {
			return dialect.Badf("%s was cut at %v, and this run is cut at %v; a result does not keep the weights of its edges: "+
				"give the same thresholds in the same order, or run again on all the edges", file.Name, named, rule.Thresholds)
		}
	}
	return nil
}

// sampledPairs bounds the time and memory of CheckNesting.
const sampledPairs = 1 << 16

// CheckNesting notices thresholds in another order, where no header names them.
// A cluster at a closer threshold lies within one cluster at each farther one,
// and the first rows must bear that out. It reads [Result.Labels].
func CheckNesting(labels graph.Edges, rule step.Rule) error {
	columns := make([]int, rule.Columns())
	for i := range columns {
		columns[i] = i
	}
	slices.SortStableFunc(columns, func(a, b int) int {
		return cmp.Compare(rule.Distance(rule.Thresholds[a]), rule.Distance(rule.Thresholds[b]))
	})
	type cluster struct {
		column int
		label  string
	}
	within := map[cluster]string{}
	for pairs := 0; pairs < sampledPairs; {
		batch, err := labels.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		for row := range slices.Chunk(batch.Ends, 2*len(columns)) {
			labelIn := func(column int) string { return string(batch.Append(nil, row[2*column+1])) }
			for i, farther := range columns[1:] {
				closer := cluster{columns[i], labelIn(columns[i])}
				if label, seen := within[closer]; seen && label != labelIn(farther) {
					return dialect.Badf("the nodes labelled %s in column %d have several labels in column %d, so those cannot be the clusters at %v and %v: "+
						"give the thresholds of the earlier run, in its order", dialect.Excerpt(closer.label),
						closer.column+2, farther+2, rule.Thresholds[closer.column], rule.Thresholds[farther])
				}
				within[closer] = labelIn(farther)
			}
		}
		pairs += len(batch.Ends) / 2
	}
	return nil
}

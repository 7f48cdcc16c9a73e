// Package earlier says how to read the result of an earlier run, and refuses
// one that cannot stand for the run at hand.
package earlier

import (
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/mapreduce/step"
)

// Result is the files of an earlier result, detected as dialect.Result.
type Result []input.File

// Labels reads the result as links from each node to its label in each column.
func (r Result) Labels(rule step.Rule) []input.File { return r.withLinks(graph.ToLabel, rule) }

// Edges reads the result as edges from each node to its labels. Each weighs as
// much as its column's threshold, so it joins there and in no closer column.
func (r Result) Edges(rule step.Rule) []input.File { return r.withLinks(graph.ToNode, rule) }

func (r Result) withLinks(kind graph.LinkKind, rule step.Rule) []input.File {
	links := make([]dialect.Link, rule.Columns())
	for column := range links {
		links[column].Link = graph.Link{Kind: kind, Column: uint8(column)}
	}
	for column, threshold := range rule.Thresholds {
		links[column].Weight = threshold
	}
	files := make([]input.File, len(r))
	for i, file := range r {
		files[i] = file.WithLabelLinks(links, len(rule.Thresholds) > 0)
	}
	return files
}

// sampled returns the files whose first rows the driver has seen.
func (r Result) sampled() []input.File {
	return slices.DeleteFunc(slices.Clone(r), func(file input.File) bool {
		return file.Deferred != nil || file.Result != nil && file.Result.Empty
	})
}

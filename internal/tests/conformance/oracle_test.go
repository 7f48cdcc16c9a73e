package conformance

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"hashtomin/internal/mapreduce/step"
)

// edge is a row of input. A lone node is a self-loop.
type edge struct {
	A, B   string
	Weight float64
}

var plainInteger = regexp.MustCompile(`^(0|-?[1-9][0-9]*)$`)

// idOrder numbers a graph's ids in the order that the manual defines.
func idOrder(edges []edge) map[string]int {
	values := map[string]*big.Int{}
	for _, e := range edges {
		for _, id := range []string{e.A, e.B} {
			values[id] = nil
			if plainInteger.MatchString(id) {
				values[id], _ = new(big.Int).SetString(id, 10)
			}
		}
	}
	var integers, others []string
	for id, value := range values {
		if value != nil {
			integers = append(integers, id)
		} else {
			others = append(others, id)
		}
	}
	slices.SortFunc(integers, func(a, b string) int { return values[a].Cmp(values[b]) })
	slices.Sort(others)
	order := map[string]int{}
	for place, id := range append(integers, others...) {
		order[id] = place
	}
	return order
}

// subtree is a cluster of the dendrogram.
type subtree struct {
	members  []string // the smallest first
	distance float64
	halves   []*subtree
	via      edge
}

// singleLinkage is the paper's algorithm 2, run to its end. It returns the
// roots of the dendrogram, and its merges in order.
func singleLinkage(edges []edge, similarity bool) (roots, merges []*subtree) {
	order, distance := idOrder(edges), func(e edge) float64 { return e.Weight }
	if similarity {
		distance = func(e edge) float64 { return -e.Weight }
	}
	edges = slices.Clone(edges)
	for i, e := range edges {
		if order[e.A] > order[e.B] {
			edges[i].A, edges[i].B = e.B, e.A
		}
	}
	slices.SortFunc(edges, func(x, y edge) int {
		return cmp.Or(cmp.Compare(distance(x), distance(y)), order[x.A]-order[y.A], order[x.B]-order[y.B])
	})
	top := map[string]*subtree{}
	for id := range order {
		top[id] = &subtree{members: []string{id}}
	}
	for _, e := range edges {
		a, b := top[e.A], top[e.B]
		if a == b {
			continue
		}
		if order[a.members[0]] > order[b.members[0]] {
			a, b = b, a
		}
		both := &subtree{members: slices.Concat(a.members, b.members), distance: distance(e), halves: []*subtree{a, b}, via: e}
		for _, id := range both.members {
			top[id] = both
		}
		merges = append(merges, both)
	}
	for id, tree := range top {
		if tree.members[0] == id {
			roots = append(roots, tree)
		}
	}
	return roots, merges
}

// cut returns the largest subtrees that a rule accepts.
func cut(trees []*subtree, rule step.Rule, farthest float64) (clusters [][]string) {
	for _, tree := range trees {
		accepted := tree.halves == nil || tree.distance <= farthest &&
			(rule.MaxSize == 0 || len(tree.members) <= int(rule.MaxSize)) &&
			(rule.StopSize == 0 || len(tree.halves[0].members) < int(rule.StopSize) && len(tree.halves[1].members) < int(rule.StopSize))
		if accepted {
			clusters = append(clusters, tree.members)
		} else {
			clusters = append(clusters, cut(tree.halves, rule, farthest)...)
		}
	}
	return clusters
}

// clusterings returns the clusters for each label column.
func clusterings(edges []edge, rule step.Rule) (columns [][][]string) {
	roots, _ := singleLinkage(edges, rule.Similarity)
	if len(rule.Thresholds) == 0 {
		return append(columns, cut(roots, rule, math.Inf(1)))
	}
	for _, threshold := range rule.Thresholds {
		if rule.Similarity {
			threshold = -threshold
		}
		columns = append(columns, cut(roots, rule, threshold))
	}
	return columns
}

// expectedLines returns a result in sorted lines. It takes csv for tsv.
func expectedLines(edges []edge, columns [][][]string, format string, minSize int) (lines []string) {
	order, labels := idOrder(edges), map[string]string{}
	for _, clusters := range columns {
		for _, members := range clusters {
			switch {
			case len(members) < minSize:
			case format == "sizes":
				lines = append(lines, fmt.Sprintf("%s\t%d", members[0], len(members)))
			case format == "groups":
				sorted := slices.SortedFunc(slices.Values(members), func(a, b string) int { return order[a] - order[b] })
				lines = append(lines, strings.Join(sorted, "\t"))
			default:
				for _, id := range members {
					labels[id] += "\t" + members[0]
				}
			}
		}
	}
	for id, text := range labels {
		lines = append(lines, id+text)
	}
	slices.Sort(lines)
	return lines
}

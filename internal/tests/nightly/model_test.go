package nightly

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// labels gives each node its label.
type labels map[string]string

// pair is an edge.
type pair struct {
	a, b   string
	weight float64
}

func compareIDs(a, b string) int {
	x, errX := strconv.Atoi(a)
	y, errY := strconv.Atoi(b)
	switch {
	case errX == nil && errY == nil:
		return cmp.Compare(x, y)
	case errX == nil:
		return -1
	case errY == nil:
		return 1
	}
	return cmp.Compare(a, b)
}

func neighboursOf(pairs []pair) map[string]map[string]bool {
	neighbours := map[string]map[string]bool{}
	for _, p := range pairs {
		for _, ends := range [][2]string{{p.a, p.b}, {p.b, p.a}} {
			if neighbours[ends[0]] == nil {
				neighbours[ends[0]] = map[string]bool{}
			}
			if p.a != p.b {
				neighbours[ends[0]][ends[1]] = true
			}
		}
	}
	return neighbours
}

// clustersOf is a breadth-first search.
func clustersOf(nodes []string, pairs []pair) (clusters [][]string) {
	neighbours, seen := neighboursOf(pairs), map[string]bool{}
	for _, start := range nodes {
		if seen[start] {
			continue
		}
		seen[start] = true
		cluster := []string{start}
		for i := 0; i < len(cluster); i++ {
			for next := range neighbours[cluster[i]] {
				if !seen[next] {
					seen[next], cluster = true, append(cluster, next)
				}
			}
		}
		clusters = append(clusters, cluster)
	}
	return clusters
}

func withoutHubs(pairs []pair, maxDegree int) (kept []pair, hubs int) {
	neighbours := neighboursOf(pairs)
	for _, others := range neighbours {
		if len(others) > maxDegree {
			hubs++
		}
	}
	return slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool {
		return len(neighbours[p.a]) > maxDegree || len(neighbours[p.b]) > maxDegree
	}), hubs
}

// selfJoin pairs all records that share a key, unless too many do.
func selfJoin(records []record, maxDegree int) (pairs []pair, hubs int) {
	sharing := map[[3]string][]string{}
	for _, r := range records {
		for _, key := range [][3]string{{"email", r.email, "-"}, {"phone", r.phone, "-"}, {"home", r.name, r.zip}} {
			if !slices.Contains(key[:], "") {
				sharing[key] = append(sharing[key], r.id)
			}
		}
	}
	for _, ids := range sharing {
		if len(ids) > maxDegree {
			hubs++
			continue
		}
		for _, a := range ids {
			for _, b := range ids {
				pairs = append(pairs, pair{a: a, b: b})
			}
		}
	}
	return pairs, hubs
}

func (l labels) members() map[string][]string {
	members := map[string][]string{}
	for _, id := range slices.Sorted(maps.Keys(l)) {
		members[l[id]] = append(members[l[id]], id)
	}
	return members
}

// choose labels clusters as the manual says. Scores are positive.
func choose(clusters [][]string, previous labels, scores map[string]int) labels {
	earlier, chosen := previous.members(), labels{}
	for _, cluster := range clusters {
		heirs := slices.DeleteFunc(slices.Clone(cluster), func(id string) bool { return earlier[id] == nil })
		label := slices.MinFunc(cluster, func(a, b string) int { return cmp.Or(scores[b]-scores[a], compareIDs(a, b)) })
		if len(heirs) > 0 {
			label = slices.MinFunc(heirs, func(a, b string) int { return cmp.Or(len(earlier[b])-len(earlier[a]), compareIDs(a, b)) })
		}
		for _, id := range cluster {
			chosen[id] = label
		}
	}
	return chosen
}

// labelsOf returns the distinct labels that some nodes have.
func (l labels) labelsOf(ids []string) []string {
	found := map[string]bool{}
	for _, id := range ids {
		if l[id] != "" {
			found[l[id]] = true
		}
	}
	return slices.Collect(maps.Keys(found))
}

func changeRows(before, after labels) (rows []string) {
	was, now, shared := before.members(), after.members(), map[[2]string]int{}
	everyone := maps.Clone(after)
	maps.Copy(everyone, before)
	for id := range everyone {
		if !slices.Equal(was[before[id]], now[after[id]]) {
			shared[[2]string{before[id], after[id]}]++
		}
	}
	for both, nodes := range shared {
		rows = append(rows, fmt.Sprintf("%s\t%s\t%d", both[0], both[1], nodes))
	}
	slices.Sort(rows)
	return rows
}

func changeCounts(before, after labels) map[string]int {
	counts := map[string]int{"unchanged": 0, "grown": 0, "shrunk": 0, "merged": 0, "split": 0, "new": 0, "gone": 0}
	was, now := before.members(), after.members()
	for _, members := range now {
		switch origins := before.labelsOf(members); len(origins) {
		case 0:
			counts["new"]++
		case 1:
		default:
			counts["merged"]++
		}
	}
	for _, members := range was {
		switch heirs := after.labelsOf(members); {
		case len(heirs) == 0:
			counts["gone"]++
		case len(heirs) > 1:
			counts["split"]++
		case len(before.labelsOf(now[heirs[0]])) > 1:
		case slices.Equal(members, now[heirs[0]]):
			counts["unchanged"]++
		case len(now[heirs[0]]) < len(members):
			counts["shrunk"]++
		default:
			counts["grown"]++
		}
	}
	return counts
}

package columns

import (
	"regexp"
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

// What people call their columns.
var (
	// endPairs name the two ends by themselves, or within longer names.
	endPairs = []string{
		"source target", "source destination", "source dest", "src dst", "src dest", "src tgt", "src trg", "src target",
		"from to", "left right", "ltable rtable", "origin destination", "parent child", "node label",
	}
	// sidePairs do so only beside one of nodeWords, as in id1 or node_a.
	sidePairs = []string{"l r", "1 2", "0 1", "a b", "x y", "u v", "i j", "start end", "head tail", "first second"}
	nodeWords = []string{"id", "node", "vertex", "record", "entity", "key", "uid", "uuid", "user", "item", "name"}
	// weightWords are in order of preference.
	weightWords = []string{"probability", "weight", "distance", "dist", "similarity", "score", "sim", "prob", "confidence", "cost", "length", "value"}
)

var (
	wordPattern  = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\p{Lo}+|\d+`)
	afterAcronym = regexp.MustCompile(`(\p{Lu})(\p{Lu}\p{Ll})`)
)

// wordsOf cuts FromNodeId, from_node_id and "From node ID" alike.
func wordsOf(name string) []string {
	const longestName = 64
	if len(name) > longestName {
		return nil
	}
	words := wordPattern.FindAllString(afterAcronym.ReplaceAllString(name, "$1 $2"), -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

// likeness is how surely two names are those of an edge's ends.
type likeness int

const (
	unrelated likeness = iota
	// someAttribute is a pair such as city_l and city_r, which may or may not be the ids.
	someAttribute
	// someNode is a pair such as name_l and name_r.
	someNode
	theIDs
	theEnds
)

// pairing tells how well the words of two names fit a source and a target, in that order.
func pairing(source, target []string) likeness {
	at := 0
	for at < min(len(source), len(target)) && source[at] == target[at] {
		at++
	}
	if len(source) != len(target) || at == len(source) || !slices.Equal(source[at+1:], target[at+1:]) {
		return unrelated
	}
	pair, stem := source[at]+" "+target[at], slices.Delete(slices.Clone(source), at, at+1)
	ends := slices.Contains(endPairs, pair)
	ofNodes := slices.ContainsFunc(stem, func(word string) bool { return slices.Contains(nodeWords, word) })
	switch {
	case !ends && !slices.Contains(sidePairs, pair), slices.ContainsFunc(stem, dialect.IsNumber):
		return unrelated
	case ends && len(stem) == 0:
		return theEnds
	case slices.Contains(stem, "id"), slices.Equal(stem, []string{"node"}), slices.Equal(stem, []string{"vertex"}):
		return theIDs
	case ofNodes && (ends || pair == "l r" || len(stem) == 1):
		return someNode
	case ends, pair == "l r" && at > 0:
		return someAttribute
	}
	return unrelated
}

// bestPair finds the likeliest source and target among names. The leftmost wins a tie.
func bestPair(names []string) (source, target int, best likeness) {
	const widest = 512
	words := make([][]string, min(len(names), widest))
	for i := range words {
		words[i] = wordsOf(names[i])
	}
	for i := range words {
		for j := range words {
			if found := pairing(words[i], words[j]); found > best {
				source, target, best = i, j, found
			}
		}
	}
	return source, target, best
}

// HasIDPart accepts user_id, idACM and ID, but not id_17, Boise ID 83702 or a random key.
func HasIDPart(name string) bool {
	words := wordsOf(name)
	if len(words) == 0 || len(words) > 4 || strings.ContainsAny(name, "0123456789/@=") {
		return false
	}
	return words[0] == "id" || words[len(words)-1] == "id"
}

// weightColumn finds the likeliest weight among the columns that are not taken, or returns -1.
func weightColumn(names []string, taken []int) int {
	for _, wholeName := range []bool{true, false} {
		for _, word := range weightWords {
			for i, name := range names {
				words := wordsOf(name)
				if !slices.Contains(taken, i) && slices.Contains(words, word) && (len(words) == 1 || !wholeName) && !HasIDPart(name) {
					return i
				}
			}
		}
	}
	return -1
}

func isNodeName(name string) bool {
	return HasIDPart(name) || slices.Contains([]string{"node", "nodes", "vertex", "vertices", "name", "ids"}, strings.ToLower(name))
}

func IsNodeHeader(names []string) bool {
	return slices.ContainsFunc(names, isNodeName) && !slices.ContainsFunc(names, dialect.IsNumber)
}

// HasUsualNames reports whether cells read like the header of an edge list.
func HasUsualNames(cells []string) bool {
	if len(cells) < 2 || slices.ContainsFunc(cells, dialect.IsNumber) {
		return false
	}
	_, _, found := bestPair(cells)
	ids := countFunc(cells, HasIDPart)
	return found > unrelated || ids > 1 ||
		slices.ContainsFunc(cells, func(cell string) bool { return HasIDPart(cell) && !strings.Contains(cell, " ") }) ||
		len(cells) > 2 && slices.Contains(weightWords, strings.ToLower(cells[2]))
}

// HasPair reports whether two of the names differ only by a side.
func HasPair(names []string) bool {
	_, _, found := bestPair(names)
	return found > unrelated
}

// NameNodes reports whether two of the names are surely those of nodes.
func NameNodes(names []string) bool {
	_, _, found := bestPair(names)
	return found >= someNode
}

func countFunc[T any](items []T, matches func(T) bool) (count int) {
	for _, item := range items {
		if matches(item) {
			count++
		}
	}
	return count
}

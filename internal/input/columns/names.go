package columns

import (
	"regexp"
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

// The words by which the names of two ends differ.
var (
	// endSides name the two ends by themselves, or within longer names.
	endSides = []string{
		"source target", "source destination", "source dest", "src dst", "src dest", "src tgt", "src trg", "src target",
		"from to", "left right", "ltable rtable", "origin destination", "parent child", "node label",
	}
	// plainSides need a stem that says what is paired, as in id1 or node_a.
	plainSides = []string{"l r", "1 2", "0 1", "a b", "x y", "u v", "i j", "start end", "head tail", "first second"}
	// searchSides are what a search was given and what it found. Neither is the source by its name.
	searchSides = []string{
		"query match", "query target", "query subject", "query hit", "query ref", "query reference", "subject object", "bait prey",
	}
	// letterSides start one word, as in qseqid and sseqid.
	letterSides = []string{"q s", "q t", "q r", "l r"}
)

// The words that the names of two ends share.
var (
	// ownIDWords make up the name of a node's own id, such as unique_id.
	ownIDWords = []string{"id", "node", "vertex", "unique", "record", "rec"}
	nodeWords  = []string{"id", "node", "vertex", "record", "entity", "key", "uid", "uuid", "user", "item", "name"}
	thingWords = []string{
		"sample", "individual", "indv", "ind", "person", "gene", "protein", "genome", "seq", "sequence",
		"file", "path", "doc", "document", "image", "index", "idx", "rec", "row",
	}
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

func hasAny(words, among []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(among, word) })
}

func hasOnly(words, among []string) bool {
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !slices.Contains(among, word) })
}

// rank is how surely two names are those of an edge's ends.
type rank int

const (
	unrelated rank = iota
	anyStem        // len1, len2
	attribute      // city_l, city_r
	thing          // gene1, gene2
	node           // name_l, name_r
	someID         // family_id_1, family_id_2
	ownID          // unique_id_l, unique_id_r
	theEnds        // source, target
)

// naming is what two names that differ by a side have to say.
type naming struct {
	rank rank
	// sides holds the two words that differ, and stem the others.
	sides string
	stem  []string
}

// namingOf compares the words of a source's name with those of a target's.
func namingOf(source, target []string) naming {
	if len(source) != len(target) {
		return naming{}
	}
	at := 0
	for at < len(source) && source[at] == target[at] {
		at++
	}
	if at == len(source) || !slices.Equal(source[at+1:], target[at+1:]) {
		return naming{}
	}
	first, second := source[at], target[at]
	n := naming{sides: first + " " + second, stem: slices.Delete(slices.Clone(source), at, at+1)}
	switch letters := first[:1] + " " + second[:1]; {
	case slices.ContainsFunc(n.stem, dialect.IsNumber):
	case len(first) > 2 && first[1:] == second[1:] && slices.Contains(letterSides, letters):
		n.sides, n.stem = letters, append(n.stem, first[1:])
		n.rank = n.rankAsThing()
	case slices.Contains(endSides, n.sides), slices.Contains(plainSides, n.sides):
		n.rank = n.rankByStem(at)
	case slices.Contains(searchSides, n.sides) && slices.Contains(n.stem, "id"):
		n.rank = someID
	case slices.Contains(searchSides, n.sides):
		n.rank = n.rankAsThing()
	}
	return n
}

func (n naming) rankByStem(sideAt int) rank {
	ends := slices.Contains(endSides, n.sides)
	switch hasID := slices.Contains(n.stem, "id"); {
	case ends && len(n.stem) == 0:
		return theEnds
	case hasID && hasOnly(n.stem, ownIDWords), slices.Equal(n.stem, []string{"node"}), slices.Equal(n.stem, []string{"vertex"}):
		return ownID
	case hasID:
		return someID
	case hasAny(n.stem, nodeWords) && (ends || n.sides == "l r" || len(n.stem) == 1):
		return node
	case ends, n.sides == "l r" && sideAt > 0:
		return max(attribute, n.rankAsThing())
	}
	return n.rankAsThing()
}

func (n naming) rankAsThing() rank {
	if len(n.stem) == 0 && slices.Contains(searchSides, n.sides) ||
		hasOnly(n.stem, slices.Concat(thingWords, nodeWords)) || n.endsInID() {
		return thing
	}
	return anyStem
}

// endsInID knows IID1, qid1 and qseqid.
func (n naming) endsInID() bool {
	return len(n.stem) > 0 && strings.HasSuffix(n.stem[len(n.stem)-1], "id")
}

// saysWhichIsSource is false where the order of the columns decides.
func (n naming) saysWhichIsSource() bool {
	return slices.Contains(endSides, n.sides) || slices.Contains(plainSides, n.sides) && (n.rank == attribute || n.rank >= node)
}

// eachNaming visits every two of the names that differ by a side, from the left.
func eachNaming(names []string, visit func(source, target int, n naming)) {
	words := make([][]string, min(len(names), mostCandidates))
	for i := range words {
		words[i] = wordsOf(names[i])
	}
	for i := range words {
		for j := range words {
			if n := namingOf(words[i], words[j]); n.rank > unrelated {
				visit(i, j, n)
			}
		}
	}
}

// HasIDPart accepts user_id, idACM and ID, but not id_17, Boise ID 83702 or a random key.
func HasIDPart(name string) bool {
	words := wordsOf(name)
	if len(words) == 0 || len(words) > 4 || strings.ContainsAny(name, "0123456789/@=") {
		return false
	}
	return words[0] == "id" || words[len(words)-1] == "id"
}

// isUnnamed knows what pandas and R write above their row labels, and what pandas makes of that.
func isUnnamed(name string) bool { return name == "" || strings.HasPrefix(name, "Unnamed: ") }

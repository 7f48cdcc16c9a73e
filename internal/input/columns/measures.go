package columns

import (
	"slices"
	"strings"

	"hashtomin/internal/input/dialect"
)

// What people call the numbers beside an edge.
var (
	// weightWords are in order of preference.
	weightWords = []string{"probability", "weight", "distance", "dist", "similarity", "score", "sim", "prob", "confidence", "cost", "length", "value"}
	// overallWords mark the score that sums up the others, as in match_probability.
	overallWords = []string{"match", "total", "combined", "overall", "final"}

	similarityWords = []string{"similarity", "sim", "probability", "prob", "proba", "confidence", "likelihood", "affinity"}
	distanceWords   = []string{"distance", "dist", "dissimilarity", "divergence", "cost", "length"}
	// Measures have a direction unless one of the words above gives another, as in cosine_distance.
	similarityMeasures = []string{
		"identity", "pident", "fident", "ani", "jaccard", "cosine", "dice", "tanimoto", "containment", "jaro",
		"kinship", "relatedness", "pihat", "correlation", "corr", "r2",
	}
	distanceMeasures = []string{"evalue", "pvalue", "pval", "qvalue", "fdr", "hamming", "euclidean", "manhattan", "rmsd"}

	countWords = []string{
		"n", "nsnp", "nsnps", "num", "count", "len", "length", "size", "index", "idx", "rank", "row",
		"pos", "position", "year", "time", "timestamp", "date", "id",
	}
	// matchFlagWords name a column that says whether a pair is a match at all.
	matchFlagWords = []string{"label", "match", "matched", "duplicate", "dup", "prediction", "predicted", "pred", "gold", "same"}
)

// terms returns the words of the name, and all of them as one, so that PI_HAT is pihat and p-value pvalue.
func (c *column) terms() []string { return append(slices.Clip(c.words), strings.Join(c.words, "")) }

// weightWord returns the place of the name's best word among weightWords, or -1.
func (c *column) weightWord() int {
	if HasIDPart(c.name) || c.isWords() || c.kind == Other {
		return -1
	}
	return slices.IndexFunc(weightWords, func(word string) bool {
		// Within a longer name, as in query_length and p_value, these two say little.
		return slices.Contains(c.words, word) && (len(c.words) == 1 || word != "length" && word != "value")
	})
}

func (c *column) isNamedAsMeasure() bool {
	return !HasIDPart(c.name) && !c.isWords() && hasAny(c.terms(), slices.Concat(similarityWords, similarityMeasures, distanceMeasures))
}

func (c *column) isNamedAsWeight() bool { return c.weightWord() >= 0 || c.isNamedAsMeasure() }

func (c *column) isNamedAsCount() bool {
	return hasAny(c.words, countWords) && !hasAny(c.words, thingWords) && !HasIDPart(c.name) && c.kind == Integer
}

// direction says which way the name points, if any.
func (c *column) direction() dialect.Direction {
	switch terms := c.terms(); {
	case hasAny(terms, similarityWords):
		return dialect.Similarity
	case hasAny(terms, distanceWords), hasAny(terms, distanceMeasures):
		return dialect.Distance
	case hasAny(terms, similarityMeasures), hasAny(terms, matchFlagWords):
		return dialect.Similarity
	}
	return ""
}

// scale returns the highest value that the column can hold, 1 or 100, or else 0.
func (c *column) scale() float64 {
	switch {
	case c.direction() != dialect.Similarity && !c.hasFractions():
		return 0
	case c.liesWithin(-1, 1):
		return 1
	case c.liesWithin(0, 100) && hasAny(c.terms(), []string{"pident", "identity", "ani", "percent", "pct"}):
		return 100
	}
	return 0
}

// suits reports whether a threshold is on the column's scale.
func (c *column) suits(threshold float64) bool {
	switch c.scale() {
	case 1:
		return threshold <= 1 && threshold >= -1 && (threshold >= 0 || !hasAny(c.words, []string{"probability", "prob"}))
	case 100:
		return threshold <= 100 && (threshold > 1 || threshold == 0)
	}
	return true
}

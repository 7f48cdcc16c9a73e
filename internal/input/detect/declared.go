package detect

import (
	"regexp"
	"strings"

	"hashtomin/internal/input/dialect"
)

// Matrix Market and DIMACS files declare their size, and with it nodes that no edge names.

// maxDeclared keeps a damaged size line from writing nodes without end.
const maxDeclared = 1 << 36

var (
	matrixBanner  = regexp.MustCompile(`(?i)^%%?MatrixMarket\s`)
	dimacsProblem = regexp.MustCompile(`^p +[a-zA-Z]+ +\d+[ \t]+\d+\s*$`)
)

// declaredFormat knows the two formats by their own headers.
func declaredFormat(lines []line) dialect.Format {
	if len(lines) > 0 && matrixBanner.MatchString(lines[0].text) {
		return dialect.MatrixMarket
	}
	if at := sizeLine(lines, "c"); at >= 0 && dimacsProblem.MatchString(lines[at].text) {
		return dialect.DIMACS
	}
	return ""
}

func sizeLine(lines []line, commentMark string) int {
	for i, l := range lines {
		if text := strings.TrimSpace(l.text); text != "" && !strings.HasPrefix(text, commentMark) {
			return i
		}
	}
	return -1
}

func readDeclared(f *dialect.File, lines []line, chosen dialect.Choices) error {
	if chosen.Source+chosen.Target+chosen.Weight != "" {
		return dialect.Badf("this is a %s file, whose columns are fixed: leave out --source, --target and --weight", f.Format)
	}
	f.Separator = ' '
	commentMark, example := "%", "ROWS COLUMNS ENTRIES"
	if f.Format == dialect.DIMACS {
		commentMark, example = "c", "p sp NODES EDGES"
	} else if err := checkBanner(f, lines); err != nil {
		return err
	}
	at := sizeLine(lines, commentMark)
	if at >= 0 {
		f.Declared = parseSize(strings.Fields(lines[at].text), f.Format)
	}
	switch size := f.Declared; {
	case size == nil:
		return dialect.Badf("a %s file needs a line %q before its edges: add it, or give --input-format edges", f.Format, example)
	case max(size.Sources, size.Targets) > maxDeclared:
		return dialect.Badf("line %d declares over %d nodes: mend it", at+1, maxDeclared)
	case size.Sources != size.Targets && !f.Bipartite:
		return dialect.Badf("the matrix has %d rows and %d columns, so they are different things: give --bipartite", size.Sources, size.Targets)
	}
	f.Preamble.Bytes, f.Preamble.Lines = int64(lines[at].end), int64(at+1)
	return nil
}

func checkBanner(f *dialect.File, lines []line) error {
	if len(lines) == 0 || !matrixBanner.MatchString(lines[0].text) {
		return nil
	}
	switch banner := strings.ToLower(lines[0].text); {
	case !strings.Contains(banner, "coordinate"):
		return dialect.Badf("this Matrix Market file is a dense array: save it in coordinate form")
	case f.Weighted && (strings.Contains(banner, "pattern") || strings.Contains(banner, "complex")):
		return dialect.Badf("this Matrix Market file has no real values, and clustering needs a weight on each edge")
	case f.Bipartite && !strings.Contains(banner, "general"):
		return dialect.Badf("this Matrix Market file is symmetric, so its rows and columns are the same nodes: leave out --bipartite")
	}
	return nil
}

func parseSize(words []string, format dialect.Format) *dialect.Declared {
	if format == dialect.DIMACS {
		if len(words) != 4 || words[0] != "p" {
			return nil
		}
		words = []string{words[2], words[2], words[3]}
	}
	if len(words) != 3 {
		return nil
	}
	var size [3]uint64
	for i, word := range words {
		var ok bool
		if size[i], ok = dialect.ParseNumber([]byte(word)); !ok {
			return nil
		}
	}
	return &dialect.Declared{Sources: size[0], Targets: size[1], Entries: int64(size[2])}
}

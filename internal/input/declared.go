package input

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"hashtomin/internal/graph"
)

// Matrix Market and DIMACS files declare their size, and with it nodes that no edge names.

// maxDeclared keeps a damaged size line from writing nodes without end.
const maxDeclared = 1 << 36

var (
	matrixBanner  = regexp.MustCompile(`(?i)^%%?MatrixMarket\s`)
	dimacsProblem = regexp.MustCompile(`^p +[a-zA-Z]+ +\d+[ \t]+\d+\s*$`)
)

// declaredFormat knows the two formats by their own headers.
func declaredFormat(lines []line) Format {
	if len(lines) > 0 && matrixBanner.MatchString(lines[0].text) {
		return formatMatrix
	}
	if at := sizeLine(lines, "c"); at >= 0 && dimacsProblem.MatchString(lines[at].text) {
		return formatDIMACS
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

func (f *File) settleDeclared(lines []line, chosen choices) error {
	if chosen.Source+chosen.Target+chosen.Weight != "" {
		return badf("this is a %s file, whose columns are fixed: leave out --source, --target and --weight", f.Format)
	}
	f.Separator = ' '
	commentMark, example := "%", "ROWS COLUMNS ENTRIES"
	if f.Format == formatDIMACS {
		commentMark, example = "c", "p sp NODES EDGES"
	} else if err := f.checkBanner(lines); err != nil {
		return err
	}
	at := sizeLine(lines, commentMark)
	if at >= 0 {
		f.Declared = parseSize(strings.Fields(lines[at].text), f.Format)
	}
	switch size := f.Declared; {
	case size == nil:
		return badf("a %s file needs a line %q before its edges: add it, or give --input-format edges", f.Format, example)
	case max(size.Sources, size.Targets) > maxDeclared:
		return badf("line %d declares over %d nodes: mend it", at+1, maxDeclared)
	case size.Sources != size.Targets && !f.Bipartite:
		return badf("the matrix has %d rows and %d columns, so they are different things: give --bipartite", size.Sources, size.Targets)
	}
	f.Preamble.Bytes, f.Preamble.Lines = int64(lines[at].end), int64(at+1)
	return nil
}

func (f *File) checkBanner(lines []line) error {
	if len(lines) == 0 || !matrixBanner.MatchString(lines[0].text) {
		return nil
	}
	switch banner := strings.ToLower(lines[0].text); {
	case !strings.Contains(banner, "coordinate"):
		return badf("this Matrix Market file is a dense array: save it in coordinate form")
	case f.Weighted && (strings.Contains(banner, "pattern") || strings.Contains(banner, "complex")):
		return badf("this Matrix Market file has no real values, and clustering needs a weight on each edge")
	case f.Bipartite && !strings.Contains(banner, "general"):
		return badf("this Matrix Market file is symmetric, so its rows and columns are the same nodes: leave out --bipartite")
	}
	return nil
}

func parseSize(words []string, format Format) *Declared {
	if format == formatDIMACS {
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
		if size[i], ok = parseNumber([]byte(word)); !ok {
			return nil
		}
	}
	return &Declared{Sources: size[0], Targets: size[1], Entries: int64(size[2])}
}

// checkEntries catches a file that was cut off. Many DIMACS files count each edge twice, or half.
func (f *File) checkEntries(found int64) error {
	if f.Declared == nil {
		return nil
	}
	if want := f.Declared.Entries; found != want && (f.Format == formatMatrix || found < want && 2*found != want) {
		return badf("%s: the file declares %d edges and holds %d: copy it again, or mend its size line", f.Name, want, found)
	}
	return nil
}

func (p *parser) declaredRow() (err error) {
	p.splitRow(4)
	if p.filled == 0 || startsWithMarker(p.bytes(p.fields[0])) {
		return nil
	}
	first := 0
	if kind := p.bytes(p.fields[0]); p.Format == formatDIMACS && !isDigit(kind[0]) {
		if kind[0] == 'c' || string(kind) == "n" {
			return nil
		}
		if len(kind) == 1 && bytes.ContainsAny(kind, "ae") {
			first = 1
		}
	}
	var ends [2]graph.ID
	for i, highest := range [2]uint64{p.Declared.Sources, p.Declared.Targets} {
		var node uint64
		if first+i < len(p.fields) {
			node, _ = parseNumber(p.bytes(p.fields[first+i]))
		}
		if node < 1 || node > highest {
			return badf("%s is not an edge between the declared nodes 1 to %d: mend it or the size line", excerpt(p.rowText()), highest)
		}
		ends[i] = p.declaredID(node, [2]string{leftSide, rightSide}[i])
	}
	weight := 0.0
	if p.Weighted {
		weight, err = p.weight(first + 2)
	}
	p.addEdge(ends[0], ends[1], weight)
	return err
}

func (p *parser) declaredID(node uint64, side string) graph.ID {
	if !p.Bipartite {
		return graph.ID(node)
	}
	start := len(p.batch.Text)
	p.batch.Text = strconv.AppendUint(append(p.batch.Text, side...), node, 10)
	return graph.TextID(start, len(p.batch.Text)-start)
}

// nodeRange is the nodes after `after`, up to and including `last`.
type nodeRange struct {
	side        string
	after, last uint64
}

func declaredNodes(file File) []nodeRange {
	switch {
	case file.Declared == nil:
		return nil
	case file.Bipartite:
		return []nodeRange{{side: leftSide, last: file.Declared.Sources}, {side: rightSide, last: file.Declared.Targets}}
	}
	return []nodeRange{{last: file.Declared.Sources}}
}

// takeNodes takes a batch's worth from the first range.
func takeNodes(ranges []nodeRange) (taken nodeRange, rest []nodeRange) {
	const perBatch = 4096
	taken = ranges[0]
	if taken.last-taken.after <= perBatch {
		return taken, ranges[1:]
	}
	taken.last = taken.after + perBatch
	ranges[0].after = taken.last
	return taken, ranges
}

func (p *parser) addDeclared(nodes nodeRange) {
	for node := nodes.after + 1; node <= nodes.last; node++ {
		id := p.declaredID(node, nodes.side)
		p.addEdge(id, id, 0)
	}
}

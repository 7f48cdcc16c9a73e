package detect

import (
	"regexp"
	"strings"

	"hashtomin/internal/input/dialect"
)

var (
	pajekNetwork  = regexp.MustCompile(`(?i)^\s*\*network\b`)
	pajekVertices = regexp.MustCompile(`(?i)^\s*\*vertices\s+(\d+)`)
)

// readAsPajek knows "*Vertices 4", which may follow comments and the network's name.
func (s *sniffer) readAsPajek() (bool, error) {
	named := s.chosen.Format == dialect.Pajek
	if !named && s.chosen.Format != "" {
		return false, nil
	}
	lines := s.head.lines()
	for at, l := range lines {
		if text := strings.TrimSpace(l.text); text == "" || text[0] == '%' || pajekNetwork.MatchString(text) {
			continue
		}
		match := pajekVertices.FindStringSubmatch(l.text)
		if match == nil {
			break
		}
		nodes, ok := dialect.ParseNumber([]byte(match[1]))
		switch {
		case !ok || nodes > maxDeclared:
			return true, dialect.Badf("line %d declares over %d nodes: mend it", at+1, maxDeclared)
		case s.Bipartite || s.chosen.Source+s.chosen.Target+s.chosen.Weight != "":
			return true, dialect.Badf("this is a Pajek file, which numbers its own nodes: leave out --source, --target, --weight and --bipartite")
		}
		s.fixColumns(dialect.Pajek, "the file starts with *Vertices")
		s.Separator, s.Declared = ' ', &dialect.Declared{Sources: nodes, Targets: nodes}
		s.startAfter(lines, at)
		return true, nil
	}
	if named {
		return true, dialect.Badf(`a Pajek file starts with a line "*Vertices N": add it, or give --input-format edges`)
	}
	return false, nil
}

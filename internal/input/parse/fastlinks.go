package parse

import (
	"math/bits"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// This is the fast path for records and results. Like the others, it leaves
// every row that is at all unusual to the plain path; BenchmarkLinks has the gain.

// usedColumns marks the columns of a file's ids and values. It returns nil if
// the fast path cannot read the file.
func usedColumns(file *dialect.File) []bool {
	if len(file.Links) == 0 || len(file.Source) != 1 || file.Format != dialect.Edges || file.Separator == ' ' {
		return nil
	}
	used := make([]bool, file.Width)
	used[file.Source[0]] = true
	for _, link := range file.Links {
		if len(link.Columns) != 1 || link.Kind == graph.ToScore {
			return nil
		}
		used[link.Columns[0]] = true
	}
	return used
}

// cleanLinkRows reads rows until it meets one that is not clean.
func (p *parser) cleanLinkRows() {
	if !p.survey.done {
		p.takeSurvey()
	}
	p.values = slices.Grow(p.values[:0], p.Width)[:p.Width]
	for p.survey.tidy && p.scan.Pos < len(p.scan.Text) {
		next := p.cleanValues(p.scan.Pos)
		if next < 0 || !p.addCleanLinks() {
			return
		}
		p.scan.Pos = next
		p.scan.Line++
		p.chunk.rows++
	}
}

// cleanValues fills p.values from the row at pos, and returns the start of the next row, or -1.
func (p *parser) cleanValues(pos int) int {
	g, text := p.grammar, p.batch.Text
	separators := uint64(g.Separator) * eachByte
	for column, used := range g.used {
		start, stops := pos, stopsIn(word(text, pos), separators)
		for stops == 0 { // The chunk ends with a line break, and padding follows it.
			pos += 8
			stops = stopsIn(word(text, pos), separators)
		}
		pos += bits.TrailingZeros64(stops) >> 3
		field, value := text[start:pos], missing
		if len(field) > 0 && g.awkward[field[0]] {
			return -1
		}
		if used && len(field) > 0 {
			if len(field) > dialect.MaxIDBytes || field[len(field)-1] == ' ' || g.special.mayHold(field) && g.special.meanings[string(field)] != 0 {
				return -1
			}
			value = graph.TextID(start, len(field))
			if number, ok := dialect.ParseNumber(field); ok {
				value = graph.ID(number)
			} else if dialect.IsDigit(field[0]) && mayBeRetyped(field) {
				return -1
			}
		}
		p.values[column] = value
		if column == len(g.used)-1 {
			break
		}
		if text[pos] != g.Separator {
			return -1
		}
		pos++
	}
	if text[pos] == '\r' && pos+1 < len(p.scan.Text) {
		pos++
	}
	if text[pos] != '\n' {
		return -1
	}
	return pos + 1
}

// addCleanLinks adds the pairs of the row in p.values, unless a value that it needs is missing.
func (p *parser) addCleanLinks() bool {
	node, before := p.values[p.Source[0]], len(p.batch.Ends)
	if node == missing || p.Links[0].IsRequired() && slices.Contains(p.values, missing) {
		return false
	}
	for i := range p.Links {
		link := &p.Links[i]
		if value := p.values[link.Columns[0]]; value != missing {
			p.addLink(node, value, link)
		}
	}
	if len(p.batch.Ends) == before {
		p.addLink(node, node, &loneNode)
	}
	return true
}

package input

import (
	"bytes"
	"fmt"
	"slices"

	"hashtomin/internal/graph"
)

// grammar is a File with the tables that its parsers share.
type grammar struct {
	File
	// special holds the spellings that are, or look like, something other than an id.
	special spellings
	// idFields is how many fields a row needs to reach all its ids.
	idFields int
	// fast says that the fast path may try each row first.
	fast  bool
	roles []role
	// awkward marks the first bytes of an id that the fast path leaves alone.
	awkward [256]bool
}

func newGrammar(file File) *grammar {
	g := &grammar{File: file, special: specialSpellings(&file), fast: suitsFastPath(&file)}
	if g.fast {
		g.roles = rolesOf(&file)
	}
	for _, column := range slices.Concat(file.Source, file.Target) {
		g.idFields = max(g.idFields, column+1)
	}
	for _, c := range []byte(` "#%`) {
		g.awkward[c] = true
	}
	return g
}

// parser turns the text of a chunk into its batch. This is the plain path, which reads any row.
type parser struct {
	*grammar
	scan   scanner
	survey survey
	chunk  *chunk
	batch  *graph.Batch
	// rowLine and rowStart are where the current row begins.
	rowLine, rowStart int
	// fields holds the row's first fields; count is their full number, and filled leaves out empty ones at the end.
	fields        []field
	count, filled int
	scratch       []byte
}

func (p *parser) parse(c *chunk) {
	p.grammar, p.chunk, p.batch = c.grammar, c, &c.batch
	p.scan, p.survey = scanner{Syntax: p.Syntax, text: c.text}, survey{}
	if len(c.text) > 0 {
		// Most ids stay where they are. Those that must be rewritten go after the padding.
		c.batch.Text = c.text[:len(c.text)+padding]
	}
	p.addDeclared(c.declared)
	for c.err == nil {
		if p.fast {
			p.cleanRows()
		}
		if !p.scan.nextRow() {
			break
		}
		p.row()
	}
	c.lines = p.scan.line
	if cap(c.batch.Text) > cap(c.text) {
		c.text = c.batch.Text[:0]
	}
	p.scan.text = nil
}

// row reads one row, and leaves nothing of a bad one in the batch.
func (p *parser) row() {
	c := p.chunk
	p.rowLine, p.rowStart = p.scan.line, p.scan.pos
	ends, weights := len(p.batch.Ends), len(p.batch.Weights)
	var err error
	switch p.Format {
	case formatGroups:
		err = p.groupRow()
	case formatMatrix, formatDIMACS:
		err = p.declaredRow()
	default:
		err = p.edgeRow()
	}
	lost := p.lostTrack()
	if err == nil && lost == nil {
		if len(p.batch.Ends) > ends {
			c.rows++
		}
		return
	}
	p.batch.Ends, p.batch.Weights = p.batch.Ends[:ends], p.batch.Weights[:weights]
	switch {
	case lost != nil:
		c.err, c.errLine = lost, p.rowLine
	case !p.SkipBadRows:
		c.err, c.errLine = badf("%w (--skip-bad-rows leaves such rows out)", err), p.rowLine
	default:
		if c.skipped++; c.skipped <= maxSkipWarnings {
			c.notes = append(c.notes, note{line: p.rowLine, text: "row skipped: " + err.Error()})
		}
	}
}

// lostTrack reports a row whose end is in doubt. To skip it might swallow good rows.
func (p *parser) lostTrack() error {
	s := &p.scan
	switch {
	case len(p.chunk.offsets) > 0 && (s.unclosed || s.multiline):
		return badf("a quote is not closed on its line, which Hadoop's splits cannot follow: " +
			"give --quotes multiline if fields hold line breaks, or --quotes no if quotes are part of the ids")
	case s.unclosed, s.multiline && s.misquoted:
		return badf("a quote opens here and is not closed properly: close it, or give --quotes no if quotes are part of the ids")
	}
	return nil
}

var errMisquoted = badf(`text follows a closing quote: double each quote inside a field, ` +
	`or give --quotes backslash for \" or --quotes no if quotes are part of the ids`)

// splitRow takes all fields of the row, and keeps the first few.
func (p *parser) splitRow(keep int) {
	p.fields, p.count, p.filled = p.fields[:0], 0, 0
	for p.scan.more {
		f := p.scan.nextField()
		if p.count++; p.count <= keep {
			p.fields = append(p.fields, f)
		}
		if !f.empty() {
			p.filled = p.count
		}
	}
}

func (p *parser) bytes(f field) []byte { return p.scan.text[f.start:f.end] }

// rowText returns the row that was just split, as it is written.
func (p *parser) rowText() []byte {
	return bytes.Trim(p.scan.text[p.rowStart:p.scan.pos], " \r\n")
}

func (p *parser) addEdge(source, target graph.ID, weight float64) {
	p.batch.Ends = append(p.batch.Ends, source, target)
	if p.Weighted {
		p.batch.Weights = append(p.batch.Weights, weight)
	}
}

// warn notes a doubt about the current row, unless the chunk has one on that topic.
func (p *parser) warn(topic, format string, text []byte) {
	if !slices.ContainsFunc(p.chunk.notes, func(n note) bool { return n.topic == topic }) {
		p.chunk.notes = append(p.chunk.notes, note{line: p.rowLine, topic: topic, text: fmt.Sprintf(format, excerpt(text))})
	}
}

package parse

import (
	"bytes"
	"fmt"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/jsonl"
	"hashtomin/internal/input/scan"
)

// grammar is a File with the tables that its parsers share.
type grammar struct {
	dialect.File
	// special holds the spellings that are, or look like, something other than an id.
	special spellings
	// idFields is how many fields a row needs to reach all its ids.
	idFields int
	// fast says that the fast path may try each row first.
	fast  bool
	roles []role
	// used is set if the fast path for links may try each row first.
	used []bool
	// awkward marks the first bytes of an id that the fast path leaves alone.
	awkward [256]bool
}

func newGrammar(file dialect.File) *grammar {
	if file.Container == dialect.JSONLines {
		return &grammar{File: file}
	}
	g := &grammar{File: file, special: specialSpellings(&file), fast: suitsFastPath(&file), used: usedColumns(&file)}
	if g.fast {
		g.roles = rolesOf(&file)
	}
	for _, column := range slices.Concat(file.Source, file.Target) {
		g.idFields = max(g.idFields, column+1)
	}
	for _, c := range []byte(` "#%`) {
		g.awkward[c] = true
	}
	g.awkward['('] = file.Separator == ' ' // A row count such as "(2 rows)" would pass for an edge.
	return g
}

// parser turns the text of a chunk into its batch. This is the plain path, which reads any row.
type parser struct {
	*grammar
	scan   scan.Scanner
	survey survey
	chunk  *chunk
	batch  *graph.Batch
	// rowLine and rowStart are where the current row begins.
	rowLine, rowStart int
	// fields holds the row's first fields; count is their full number, and filled leaves out empty ones at the end.
	fields        []scan.Field
	count, filled int
	scratch       []byte
	// breach is set by a row with the ids of a second table.
	breach error
	// history is set for a sequential format.
	history *history
	// values holds the ids of a clean row with links, by column.
	values  []graph.ID
	objects jsonl.Parser
}

func (p *parser) parse(c *chunk) {
	if c.parsed {
		return
	}
	p.grammar, p.chunk, p.batch, p.breach = c.grammar, c, &c.batch, nil
	p.scan, p.survey = scan.Scanner{Syntax: p.Syntax, Text: c.text}, survey{}
	if len(c.text) > 0 {
		// Most ids stay where they are. Those that must be rewritten go after the padding.
		c.batch.Text = c.text[:len(c.text)+padding]
	}
	p.addDeclared(c.declared)
	if p.Container == dialect.JSONLines {
		p.objects.Start(&p.File, p.batch, p.noteDoubt)
	}
	for c.err == nil {
		if p.fast {
			p.cleanRows()
		} else if p.used != nil {
			p.cleanLinkRows()
		}
		if !p.scan.NextRow() {
			break
		}
		p.row()
	}
	c.lines = p.scan.Line
	if cap(c.batch.Text) > cap(c.text) {
		c.text = c.batch.Text[:0]
	}
	p.scan.Text = nil
}

// row reads one row, and leaves nothing of a bad one in the batch.
func (p *parser) row() {
	c := p.chunk
	p.rowLine, p.rowStart = p.scan.Line, p.scan.Pos
	ends, weights := len(p.batch.Ends), len(p.batch.Weights)
	var err error
	switch {
	case p.Container == dialect.JSONLines:
		err = p.jsonRow()
	case p.skipsRuling():
	case p.history != nil:
		err = p.sequentialRow()
	case len(p.Links) > 0:
		err = p.linkRow()
	case p.Format == dialect.Groups:
		err = p.groupRow()
	case p.Format == dialect.MatrixMarket, p.Format == dialect.DIMACS:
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
	p.batch.Links = p.batch.Links[:min(len(p.batch.Links), ends/2)]
	switch {
	case lost != nil:
		c.err, c.errLine = lost, p.rowLine
	case !p.SkipBadRows:
		c.err, c.errLine = dialect.Badf("%w (--skip-bad-rows leaves such rows out)", err), p.rowLine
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
	case p.breach != nil:
		return p.breach
	case p.history != nil && p.history.lost != nil:
		return p.history.lost
	case !p.Range.IsWhole() && (s.Unclosed || s.Multiline):
		return dialect.Badf("a quote is not closed on its line, which mappers that share a file cannot follow: " +
			"give --quotes multiline if fields hold line breaks, or --quotes no if quotes are part of the ids")
	case s.Unclosed, s.Multiline && s.Misquoted:
		return dialect.Badf("a quote opens here and is not closed properly: close it, or give --quotes no if quotes are part of the ids")
	}
	return nil
}

var errMisquoted = dialect.Badf(`text follows a closing quote: double each quote inside a field, ` +
	`or give --quotes backslash for \" or --quotes no if quotes are part of the ids`)

// splitRow takes all fields of the row, and keeps the first few.
func (p *parser) splitRow(keep int) {
	p.fields, p.count, p.filled = p.fields[:0], 0, 0
	for p.scan.More {
		f := p.scan.NextField()
		if p.count++; p.count <= keep {
			p.fields = append(p.fields, f)
		}
		if !f.Empty() {
			p.filled = p.count
		}
	}
}

func (p *parser) bytes(f scan.Field) []byte { return p.scan.Text[f.Start:f.End] }

// rowText returns the row that was just split, as it is written.
func (p *parser) rowText() []byte {
	return bytes.Trim(p.scan.Text[p.rowStart:p.scan.Pos], " \r\n")
}

func (p *parser) addEdge(source, target graph.ID, weight float64) {
	p.batch.Ends = append(p.batch.Ends, source, target)
	if p.Weighted {
		p.batch.Weights = append(p.batch.Weights, weight)
	}
}

// warn notes a doubt about the current row, unless the chunk has one on that topic.
func (p *parser) warn(topic, format string, text []byte) {
	if !p.hasNoted(topic) {
		p.chunk.notes = append(p.chunk.notes, note{line: p.rowLine, topic: topic, text: fmt.Sprintf(format, dialect.Excerpt(text))})
	}
}

func (p *parser) hasNoted(topic string) bool {
	return slices.ContainsFunc(p.chunk.notes, func(n note) bool { return n.topic == topic })
}

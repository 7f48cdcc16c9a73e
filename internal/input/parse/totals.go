package parse

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/codec"
)

// maxSkipWarnings is how many skipped rows are named.
const maxSkipWarnings = 5

// findings is what a parser learns from one chunk. Its lines count from the chunk's start.
type findings struct {
	lines         int
	rows, skipped int64
	notes         []note
	err           error
	errLine       int
}

// note is a warning that does not yet know its place in the file.
type note struct {
	line int
	// topic is empty for a skipped row. Any other topic is raised once in a run.
	topic string
	text  string
}

// runningTotals adds up the findings of chunks, in input order.
type runningTotals struct {
	totals graph.Totals
	topics []string
	// These count within the current file.
	line, entries int64
	skipWarnings  int
}

func (l *runningTotals) Totals() graph.Totals {
	totals := l.totals
	totals.Warnings = slices.Clone(totals.Warnings)
	return totals
}

func (l *runningTotals) enter(c *chunk) error {
	if c.grammar == nil {
		return c.err
	}
	file := &c.grammar.File
	if c.first {
		l.line, l.entries = file.Preamble.Lines, 0
	}
	l.count(c)
	if c.err != nil {
		return l.locate(c)
	}
	l.line += int64(c.lines)
	if c.last {
		return checkEntries(file, l.entries)
	}
	return nil
}

func (l *runningTotals) count(c *chunk) {
	if c.grammar.HasDataRows() {
		l.totals.Rows += c.rows
	}
	l.totals.Skipped += c.skipped
	l.entries += c.rows + c.skipped
	for _, n := range c.notes {
		switch {
		case n.topic == "" && l.skipWarnings < maxSkipWarnings:
			l.skipWarnings++
		case n.topic != "" && !slices.Contains(l.topics, n.topic):
			l.topics = append(l.topics, n.topic)
		default:
			continue
		}
		l.totals.Warnings = append(l.totals.Warnings, l.place(c, n.line)+": "+n.text)
	}
}

func (l *runningTotals) locate(c *chunk) error {
	parsed := c.lines > 0
	switch {
	case codec.IsEnd(c.err):
		return io.EOF
	case parsed || errors.Is(c.err, errLongRow):
		return fmt.Errorf("%s: %w", l.place(c, c.errLine), c.err)
	}
	return fmt.Errorf("%s: %w", c.grammar.Name, c.err)
}

func (l *runningTotals) place(c *chunk, line int) string {
	if !c.grammar.Range.IsWhole() {
		return fmt.Sprintf("%s, byte %d", c.grammar.Name, c.lineOffset(line))
	}
	return fmt.Sprintf("%s, line %d", c.grammar.Name, l.line+int64(line)+1)
}

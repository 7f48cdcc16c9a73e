package parse

import (
	"bytes"
	"errors"

	"hashtomin/internal/input/scan"
	"hashtomin/internal/input/typed"
)

// jsonRow reads a line of JSON Lines. Chunks, ranges and line numbers are those of any text.
func (p *parser) jsonRow() error {
	s := &p.scan
	line := s.Text[s.Pos:]
	// Two searches for one byte are several times as fast as one for either.
	for _, lineEnd := range []byte{'\n', '\r'} {
		if end := bytes.IndexByte(line, lineEnd); end >= 0 {
			line = line[:end]
		}
	}
	s.Pos, s.Line, s.More = scan.AfterLineEnd(s.Text, s.Pos+len(line)), s.Line+1, false
	err := p.objects.AddLine(line)
	if err != nil && errors.As(err, new(typed.Breach)) {
		p.breach = err
	}
	return err
}

func (p *parser) noteDoubt(topic, text string) {
	p.chunk.notes = append(p.chunk.notes, note{line: p.rowLine, topic: topic, text: text})
}

package parse

import (
	"bytes"

	"hashtomin/internal/input/scan"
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
	return p.objects.AddLine(line)
}

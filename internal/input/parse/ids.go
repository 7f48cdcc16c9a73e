package parse

import (
	"bytes"
	"regexp"
	"unicode/utf8"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/codec"
	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/scan"
)

const (
	// missing stands for an empty field or a null. No real id has this value.
	missing = graph.NoID

	joiner    = "-__-"
	leftSide  = "l:"
	rightSide = "r:"
)

func hasSide(id []byte) bool {
	return bytes.HasPrefix(id, []byte(leftSide)) || bytes.HasPrefix(id, []byte(rightSide))
}

// joinedID makes one id from some columns of the current row.
func (p *parser) joinedID(columns []int, side string) (graph.ID, error) {
	parts := make([]scan.Field, 0, 4)
	for _, column := range columns {
		if column >= len(p.fields) {
			return missing, nil
		}
		parts = append(parts, p.fields[column])
	}
	if len(parts) == 0 {
		return missing, nil
	}
	return p.id(side, parts...)
}

// id joins fields into an id. It is missing if any of them is.
func (p *parser) id(side string, parts ...scan.Field) (graph.ID, error) {
	// The id is written at the end of the batch's text, and taken back if it need not stay there.
	start, text := len(p.batch.Text), p.batch.Text
	if p.Bipartite && p.Format != dialect.Nodes {
		text = append(text, side...)
	}
	for i, part := range parts {
		if i > 0 {
			text = append(text, joiner...)
		}
		from := len(text)
		var err error
		if text, err = p.appendField(text, part); err != nil || p.isMissing(text[from:]) {
			return missing, err
		}
	}
	id := text[start:]
	p.batch.Text = text[:start]
	if value, ok := dialect.ParseNumber(id); ok {
		return graph.ID(value), nil
	}
	switch {
	case len(id) > dialect.MaxIDBytes:
		return missing, longID(id)
	case bytes.Equal(id, p.bytes(parts[0])):
		return graph.TextID(parts[0].Start, len(id)), nil
	}
	p.batch.Text = text
	return graph.TextID(start, len(id)), nil
}

func longID(id []byte) error {
	return dialect.Badf("the id %s is over the limit of %d KiB: check the separator and the columns", dialect.Excerpt(id), dialect.MaxIDBytes>>10)
}

// appendField appends the content of an id's field as UTF-8.
func (p *parser) appendField(dst []byte, f scan.Field) ([]byte, error) {
	text := p.bytes(f)
	if len(text) > 2*dialect.MaxIDBytes {
		return dst, longID(text)
	}
	if f.Quoted {
		p.scratch = p.AppendUnescaped(p.scratch[:0], text)
		text = p.scratch
	}
	var bits byte
	for _, c := range text {
		if bits |= c; c == '\t' || scan.IsLineEnd(c) {
			return dst, dialect.Badf("the id %s holds a tab or a line break: remove it, or check --delimiter", dialect.Excerpt(text))
		}
	}
	if p.QuotesInDoubt && isWrapped(text) {
		p.warn("quotes", "the id %s keeps its quotes or spaces: give --quotes yes to drop them, or --quotes no to keep quotes unwarned", text)
	}
	switch {
	case bits < utf8.RuneSelf:
	case p.Encoding == dialect.Windows1252:
		return codec.AppendWindows1252(dst, text), nil
	case dialect.IsTranscoded(p.Encoding) && bytes.ContainsRune(text, utf8.RuneError):
		return dst, dialect.Badf("the id %s is not valid %s: check --encoding", dialect.Excerpt(text), p.Encoding)
	case utf8.Valid(text):
	case p.Encoding == dialect.ASCII:
		p.warn("encoding", "the id %s is not UTF-8, and is read as Windows-1252: give --encoding if that is wrong", text)
		return codec.AppendWindows1252(dst, text), nil
	default:
		return dst, dialect.Badf("the id %s is not valid UTF-8: mend it, or name the file's encoding with --encoding", dialect.Excerpt(text))
	}
	return append(dst, text...), nil
}

func isWrapped(id []byte) bool {
	if len(id) == 0 {
		return false
	}
	first, last := id[0], id[len(id)-1]
	return first == ' ' || last == ' ' || len(id) > 1 && first == '"' && last == '"'
}

// isMissing also warns of ids that were probably not meant as such.
func (p *parser) isMissing(id []byte) bool {
	if len(id) == 0 {
		return true
	}
	if p.special.mayHold(id) {
		switch p.special.meanings[string(id)] {
		case null:
			return true
		case nullLike:
			p.warn(string(id), dialect.ReadAsID, id)
		}
	}
	if dialect.IsDigit(id[0]) && mayBeRetyped(id) && retypedNumber.Match(id) {
		p.warn("retyped", "the id %s looks like a reformatted number, and matches only the same spelling: export ids as text", id)
	}
	return false
}

// retypedNumber matches 12.0, 1.2E+11 and 1,200, which spreadsheets and data frames make of whole numbers.
var retypedNumber = regexp.MustCompile(`^(\d+\.0|\d(\.\d+)?[eE]\+\d\d|\d{1,3}([,\x{a0}\x{202f}]\d{3})+|[1-9]\d{0,2}\.\d{3})$`)

// mayBeRetyped spares nearly every id that starts with a digit the regular expression.
func mayBeRetyped(id []byte) bool {
	n := len(id)
	if n > 4 {
		if c := id[n-4]; c == ',' || c >= 0xa0 || c == '.' && n < 8 {
			return true
		}
	}
	return n > 2 && (id[n-2] == '.' && id[n-1] == '0' || id[n-3] == '+')
}

type meaning int

const (
	null meaning = iota + 1
	nullLike
	headerName
)

// spellings is a small set of words that rules out most others without hashing them.
type spellings struct {
	meanings map[string]meaning
	// These hold a bit for the length of each word, by its first and by its last byte.
	byFirst, byLast [256]uint64
}

func specialSpellings(file *dialect.File) (s spellings) {
	s.meanings = map[string]meaning{}
	s.add(headerName, file.SourceName)
	s.add(nullLike, dialect.NullLikeWords...)
	s.add(nullLike, file.Placeholders...)
	s.add(null, `\N`)
	s.add(null, file.Nulls...)
	return s
}

func (s *spellings) add(m meaning, words ...string) {
	for _, word := range words {
		if word != "" {
			s.meanings[word] = m
			s.byFirst[word[0]] |= 1 << (len(word) % 64)
			s.byLast[word[len(word)-1]] |= 1 << (len(word) % 64)
		}
	}
}

func (s *spellings) mayHold(word []byte) bool {
	return s.mayHoldEnds(word[0], word[len(word)-1], len(word))
}

func (s *spellings) mayHoldEnds(first, last byte, length int) bool {
	return s.byFirst[first]&s.byLast[last]>>(uint(length)%64)&1 != 0
}

package typed

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// ID returns the id that a text spells, or graph.NoID if it stands for a missing value.
func (b *Builder) ID(text []byte) (graph.ID, error) {
	switch {
	case IsPrintableASCII(text):
	case bytes.ContainsAny(text, "\t\r\n"):
		return graph.NoID, dialect.Badf("the id %s holds a tab or a line break: remove it", dialect.Excerpt(text))
	case !utf8.Valid(text):
		return graph.NoID, dialect.Badf("the id %s is not valid UTF-8: mend it, or write the column in hexadecimal", dialect.Excerpt(text))
	}
	return b.PrintableID(text)
}

// PrintableID is ID for a text that is known to pass IsPrintableASCII.
func (b *Builder) PrintableID(text []byte) (graph.ID, error) {
	if len(text) == 0 || b.startsNull[text[0]] && b.isNull(text) {
		return graph.NoID, nil
	}
	if number, ok := dialect.ParseNumber(text); ok {
		return graph.ID(number), nil
	}
	b.batch.Text = append(b.batch.Text, text...)
	return b.textFrom(len(b.batch.Text) - len(text))
}

// textFrom returns the id that runs from an offset to the end of the batch's text.
func (b *Builder) textFrom(start int) (graph.ID, error) {
	id := b.batch.Text[start:]
	if len(id) > dialect.MaxIDBytes {
		b.batch.Text = b.batch.Text[:start]
		return graph.NoID, dialect.Badf("the id %s is over the limit of %d KiB: check the columns", dialect.Excerpt(id), dialect.MaxIDBytes>>10)
	}
	return graph.TextID(start, len(id)), nil
}

// isNull also warns of ids that were probably not meant as such.
func (b *Builder) isNull(text []byte) bool {
	if string(text) == `\N` || slices.Contains(b.file.Nulls, string(text)) {
		return true
	}
	isDoubtful := slices.Contains(dialect.NullLikeWords, string(text)) || slices.Contains(b.file.Placeholders, string(text))
	if isDoubtful && b.isNewTopic(string(text)) {
		b.warner(string(text), fmt.Sprintf(dialect.ReadAsID, dialect.Excerpt(text)))
	}
	return false
}

// NumbersMayBeNull reports whether --null names a number, so that even an integer has to go through ID.
func (b *Builder) NumbersMayBeNull() bool { return slices.Contains(b.startsNull['0':'9'+1], true) }

// Weight reads a weight that is written as text. See [Row.Weight].
func (b *Builder) Weight(text []byte) float64 {
	text = bytes.Trim(text, " ")
	if weight, ok := dialect.ParseWeight(text); ok {
		return weight
	}
	if dialect.IsNullLike(string(text)) || slices.Contains(b.file.Nulls, string(text)) {
		return math.NaN()
	}
	return math.Inf(1)
}

// Score keeps the text of a number, so that an integer loses no digit.
func (b *Builder) Score(text []byte) (graph.ID, error) {
	switch weight := b.Weight(text); {
	case math.IsNaN(weight):
		return graph.NoID, nil
	case math.IsInf(weight, 0):
		return graph.NoID, dialect.Badf("%s is not a finite number such as -1234.5: mend it, or choose another column with --prefer", dialect.Excerpt(text))
	}
	return b.PrintableID(bytes.Trim(text, " "))
}

// AppendWhole spells a float of 32 or 64 bits as the integer that it stands
// for. Data frames make floats of a column of integers that has a null. From
// 2^53 on, or 2^24, several integers have been rounded to one float.
func AppendWhole(dst []byte, value float64, bits int) ([]byte, error) {
	limit := float64(1 << 53)
	if bits == 32 {
		limit = 1 << 24
	}
	switch {
	case math.IsNaN(value):
		return dst, nil
	case math.Abs(value) >= limit:
		return dst, dialect.Badf("the id %s is a float too large to tell neighbouring integers apart: write the ids as integers or text",
			strconv.FormatFloat(value, 'g', -1, bits))
	case value != math.Trunc(value):
		return dst, NotWhole(strconv.FormatFloat(value, 'g', -1, bits))
	}
	return strconv.AppendInt(dst, int64(value), 10), nil
}

// NotWhole is the error for an id with a fraction.
func NotWhole(id string) error {
	return dialect.Badf("the id %s is not a whole number: check the columns, or write the ids as text", id)
}

// IsPrintableASCII reports whether all bytes are from the space up to 127.
func IsPrintableASCII(text []byte) bool {
	// A byte below the space wraps round, and so sets the top bit as one above 127 does.
	const spaces, topBits = 0x2020202020202020, 0x8080808080808080
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64(text)
		seen |= word | (word - spaces)
	}
	for _, c := range text {
		seen |= uint64(c | (c - ' '))
	}
	return seen&topBits == 0
}

package scan

import (
	"bytes"
	"iter"
)

// Attributes finds the keys and values of a Python dictionary such as
// {'weight': 0.9, 'kind': 'a, b'}. Keys and strings lose their quotes, and a
// number the np.float64( ) that NumPy puts around it.
func Attributes(text []byte) iter.Seq2[Field, Field] {
	return func(yield func(key, value Field) bool) {
		for pos := 1; pos < len(text); {
			colon := nextOutside(text, pos, ':')
			if colon == len(text) {
				return
			}
			end := nextOutside(text, colon+1, ',')
			if !yield(unwrap(text, pos, colon), unwrap(text, colon+1, end)) {
				return
			}
			pos = end + 1
		}
	}
}

// nextOutside finds a mark, or the closing brace, outside of any string or brackets.
func nextOutside(text []byte, pos int, mark byte) int {
	var quote byte
	for depth := 0; pos < len(text); pos++ {
		switch c := text[pos]; {
		case quote != 0 && c == '\\':
			pos++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case depth == 0 && (c == mark || c == '}' && mark == ','):
			return pos
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		}
	}
	return len(text)
}

func unwrap(text []byte, start, end int) Field {
	start = end - len(bytes.TrimLeft(text[start:end], " "))
	inner := bytes.TrimRight(text[start:end], " ")
	end = start + len(inner)
	opening := -1
	switch {
	case bytes.HasPrefix(inner, []byte("np.")):
		opening = bytes.IndexByte(inner, '(')
	case bytes.HasSuffix(inner, []byte("'")), bytes.HasSuffix(inner, []byte(`"`)):
		opening = bytes.IndexAny(inner, `'"`)
	}
	if opening < 0 || opening == len(inner)-1 {
		return Field{Start: start, End: end}
	}
	return Field{Start: start + opening + 1, End: end - 1}
}

package verify

import (
	"bytes"
	"cmp"
)

// precedes is the order of ids: plain integers by value, then the rest by bytes.
func precedes(a, b []byte) bool {
	aIsInteger, bIsInteger := isInteger(a), isInteger(b)
	switch {
	case aIsInteger != bIsInteger:
		return aIsInteger
	case !aIsInteger:
		return bytes.Compare(a, b) < 0
	case (a[0] == '-') != (b[0] == '-'):
		return a[0] == '-'
	case a[0] == '-':
		a, b = b, a
	}
	return cmp.Or(cmp.Compare(len(a), len(b)), bytes.Compare(a, b)) < 0
}

func isInteger(id []byte) bool {
	digits := bytes.TrimPrefix(id, []byte("-"))
	if len(digits) == 0 || digits[0] == '0' {
		return string(id) == "0"
	}
	return !bytes.ContainsFunc(digits, func(c rune) bool { return c < '0' || c > '9' })
}

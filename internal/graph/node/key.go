// Package node writes node ids so that sorting records by their bytes puts the
// nodes in a useful order. Hadoop's default comparator and LC_ALL=C sort then
// need no help.
//
// A key sorts in id order: plain decimal integers by value, then all other ids
// by their bytes.
//
//	7 is A7      42 is B42      007 is _007      ann is _ann
//
// A hashed key is a key behind six characters of its seeded hash, and sorts in
// a random order. The id stays in it, so a collision cannot merge two nodes.
//
// Either kind starts with a character from '-' to 'z', and holds no byte below
// 0x0B. So a field sorts the same with or without the tab after it.
package node

import (
	"bytes"
	"fmt"
)

// The first byte of a key. An integer of up to 26 digits has a letter for its length.
const (
	negative = '0'
	oneDigit = 'A'
	long     = '['
	text     = '_'
)

const (
	lengthDigits = 4 // of a negative or long integer
	escape       = 0x0B
	escapeShift  = 0x40
)

// AppendKey appends the key of an id, which must not be empty.
func AppendKey(dst, id []byte) []byte {
	switch {
	case isNatural(id) && len(id) <= long-oneDigit:
		return append(append(dst, oneDigit+byte(len(id)-1)), id...)
	case isNatural(id):
		return fmt.Appendf(dst, "%c%0*d%s", long, lengthDigits, len(id), id)
	case isNegative(id):
		start := len(dst) + 1
		dst = fmt.Appendf(dst, "%c%0*d%s", negative, lengthDigits, len(id), id[1:])
		complement(dst[start:])
		return dst
	}
	dst = append(dst, text)
	plain := 0
	for i, c := range id {
		if c <= escape {
			dst = append(append(dst, id[plain:i]...), escape, c+escapeShift)
			plain = i + 1
		}
	}
	return append(dst, id[plain:]...)
}

// AppendID appends the id that a key stands for.
func AppendID(dst, key []byte) []byte {
	switch key[0] {
	case long:
		return append(dst, key[1+lengthDigits:]...)
	case negative:
		start := len(dst) + 1
		dst = append(append(dst, '-'), key[1+lengthDigits:]...)
		complement(dst[start:])
		return dst
	}
	rest := key[1:]
	for at := bytes.IndexByte(rest, escape); at >= 0; at = bytes.IndexByte(rest, escape) {
		dst = append(append(dst, rest[:at]...), rest[at+1]-escapeShift)
		rest = rest[at+2:]
	}
	return append(dst, rest...)
}

// IsKey reports whether a field has the form of a key, so that AppendID can read it.
func IsKey(field []byte) bool {
	if len(field) < 2 {
		return false
	}
	switch first := field[0]; first {
	case text:
		return field[len(field)-1] != escape && !bytes.Contains(field, []byte{escape, escape})
	case negative, long:
		return len(field) > 1+lengthDigits && allDigits(field[1:])
	default:
		return first < long && int(first)-oneDigit == len(field)-2 && allDigits(field[1:])
	}
}

// Compare orders two ids as their keys sort.
func Compare(a, b []byte) int {
	if len(a) > 0 && len(b) > 0 && a[0] > '9' && b[0] > '9' {
		return bytes.Compare(a, b)
	}
	kindA, kindB := kind(a), kind(b)
	switch {
	case kindA != kindB:
		return kindA - kindB
	case kindA == text:
		return bytes.Compare(a, b)
	case kindA == negative:
		a, b = b, a
	}
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return bytes.Compare(a, b)
}

func kind(id []byte) int {
	switch {
	case isNatural(id):
		return oneDigit
	case isNegative(id):
		return negative
	}
	return text
}

func isNatural(id []byte) bool { return allDigits(id) && (id[0] != '0' || len(id) == 1) }

func isNegative(id []byte) bool {
	return len(id) > 1 && id[0] == '-' && id[1] != '0' && allDigits(id[1:])
}

func allDigits(field []byte) bool {
	for _, c := range field {
		if c-'0' > 9 {
			return false
		}
	}
	return true
}

// complement reverses the order of digit strings.
func complement(digits []byte) {
	for i, digit := range digits {
		digits[i] = '9' - (digit - '0')
	}
}

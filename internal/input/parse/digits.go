package parse

import (
	"encoding/binary"
	"math"
	"math/bits"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// These functions read numbers eight bytes at a time, so text must go on for a word past the number.

const (
	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

func word(text []byte, pos int) uint64 { return binary.LittleEndian.Uint64(text[pos : pos+8]) }

// leadingDigits returns a word's bytes as digit values, and how many of the first are digits.
func leadingDigits(w uint64) (digits uint64, count int) {
	digits = w ^ '0'*eachByte
	return digits, bits.TrailingZeros64((digits+(0x80-10)*eachByte|digits)&highBits) >> 3
}

// digitsValue adds up the first 1 to 8 digits in three multiplications: pairs, fours, then all.
func digitsValue(digits uint64, count int) uint64 {
	digits <<= uint(64-8*count) % 64
	digits = digits * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	digits = digits * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return digits * (10000<<32 + 1) >> 32
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

// isNumberID rules out no digits, and a leading zero.
func isNumberID(digits uint64, count int) bool { return count > 0 && (byte(digits) != 0 || count == 1) }

// leadingNumber reads the digits at pos. Their end is -1 unless they are an id's number.
func leadingNumber(text []byte, pos int) (id graph.ID, end int) {
	digits, count := leadingDigits(word(text, pos))
	if !isNumberID(digits, count) {
		return 0, -1
	}
	value := digitsValue(digits, count)
	end = pos + count
	if count == 8 {
		value, end = moreDigits(text, end, value)
		if end-pos > dialect.MaxDigits {
			return 0, -1
		}
	}
	return graph.ID(value), end
}

// moreDigits appends the digits at pos to value, which may overflow.
func moreDigits(text []byte, pos int, value uint64) (_ uint64, end int) {
	for {
		digits, count := leadingDigits(word(text, pos))
		if count > 0 {
			value = value*powersOfTen[count] + digitsValue(digits, count)
		}
		pos += count
		if count < 8 {
			return value, pos
		}
	}
}

// leadingWeight reads the number at pos. Its end is -1 if there is none.
func leadingWeight(text []byte, pos int) (weight float64, end int) {
	start := pos
	if text[pos] == '-' {
		pos++
	}
	mantissa, end := moreDigits(text, pos, 0)
	digits, decimals := end-pos, 0
	if text[end] == '.' {
		point := end
		mantissa, end = moreDigits(text, point+1, mantissa)
		decimals = end - point - 1
	}
	digits += decimals
	if digits > 0 && digits < len(powersOfTen) && text[end]|0x20 != 'e' {
		weight = quotient(mantissa, powersOfTen[decimals])
		if start < pos {
			weight = -weight
		}
		return weight, end
	}
	if text[end]|0x20 == 'e' {
		end++
		if text[end] == '-' || text[end] == '+' {
			end++
		}
		_, end = moreDigits(text, end, 0)
	}
	weight, ok := dialect.ParseWeight(text[start:end])
	if !ok {
		return 0, -1
	}
	return weight, end
}

// quotient returns the float64 nearest to a/b, where b is one of powersOfTen.
func quotient(a, b uint64) float64 {
	if a < 1<<53 {
		// Both convert exactly, so the one rounding is the division's.
		return float64(int64(a)) / float64(b)
	}
	// Divide to over 60 bits, and let the last say whether anything is left.
	aShift, bShift := bits.LeadingZeros64(a), bits.LeadingZeros64(b)
	a <<= aShift
	q, rest := bits.Div64(a>>1, a<<63, b<<bShift)
	scale := math.Float64frombits(uint64(1023-62-aShift+bShift) << 52)
	return float64(int64(q>>1|q&1|min(rest, 1))) * scale
}

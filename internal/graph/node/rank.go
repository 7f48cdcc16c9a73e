package node

import (
	"bytes"
	"math"
	"strings"
)

const (
	// DistanceLength is the length of the distance at the start of a rank.
	DistanceLength = 11
	// betweenEnds sorts below every byte of a key, and is no tab.
	betweenEnds = 0x01
	signBit     = 1 << 63
)

// AppendRank appends one field that sorts edges in the order in which they
// merge: by distance, then by the smaller end, then by the larger. The ends
// are keys, in either order.
func AppendRank(dst []byte, distance float64, a, b []byte) []byte {
	if bytes.Compare(a, b) > 0 {
		a, b = b, a
	}
	dst = append(AppendDistance(dst, distance), a...)
	return append(append(dst, betweenEnds), b...)
}

// AppendDistance appends the start of a rank. It sorts after the ranks of
// closer edges and before all others.
func AppendDistance(dst []byte, distance float64) []byte {
	return appendDigits(dst, OrderedBits(distance), DistanceLength)
}

// SplitRank undoes AppendRank.
// After AppendDistance alone, the ends are empty.
func SplitRank(rank []byte) (distance float64, smaller, larger []byte) {
	var bits uint64
	for _, digit := range rank[:DistanceLength] {
		bits = bits<<6 | uint64(strings.IndexByte(digits, digit))
	}
	smaller, larger, _ = bytes.Cut(rank[DistanceLength:], []byte{betweenEnds})
	return FromOrderedBits(bits), smaller, larger
}

// IsRank reports whether a field has the form of a rank.
func IsRank(field []byte) bool {
	if len(field) <= DistanceLength {
		return false
	}
	_, smaller, larger := SplitRank(field)
	return IsKey(smaller) && IsKey(larger)
}

// OrderedBits maps distances to integers in the same order, -0 and 0 to one.
func OrderedBits(distance float64) uint64 {
	if distance < 0 {
		return ^math.Float64bits(distance)
	}
	return math.Float64bits(distance) | signBit
}

// FromOrderedBits undoes OrderedBits.
func FromOrderedBits(bits uint64) float64 {
	if bits&signBit == 0 {
		return math.Float64frombits(^bits)
	}
	return math.Float64frombits(bits &^ signBit)
}

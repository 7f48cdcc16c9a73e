// Package share divides the input among mappers. A share is a list of files,
// or a range of one, which its mapper opens and reads for itself.
package share

import (
	"slices"

	"hashtomin/internal/input"
	"hashtomin/internal/input/dialect"
)

// Share is what one mapper reads.
type Share []input.File

const (
	// openCost is about what could be read in the time that it takes to open a file and detect its dialect.
	openCost = 256 << 10
	// expansion is about how much text a compressed byte holds.
	expansion = 4
)

// Cost is the work of reading files, counted in bytes of plain text.
func Cost(files ...input.File) (cost int64) {
	for i := range files {
		cost += costOf(&files[i])
	}
	return cost
}

func costOf(file *input.File) int64 {
	switch {
	case !file.Range.IsWhole():
		return openCost + file.Range.End - file.Range.Start
	case seemsCompressed(file):
		return openCost + expansion*file.Size
	}
	return openCost + file.Size
}

// seemsCompressed goes by the name where the driver has not sampled a file.
func seemsCompressed(file *input.File) bool {
	return file.Compression != "" || file.Deferred != nil && dialect.CodecSuffix.MatchString(file.Location)
}

// Cut returns shares that cost about size each, and at least one. A file that
// is larger by half is cut into equal ranges, if it can be read so.
func Cut(files []input.File, size int64) []Share {
	var shares []Share
	var whole []input.File
	for _, file := range files {
		count := (file.Size + size/2) / size
		if count < 2 || seemsCompressed(&file) || file.Deferred == nil && !file.CanSplit() {
			whole = append(whole, file)
			continue
		}
		length := (file.Size + count - 1) / count
		for start := int64(0); start < file.Size; start += length {
			file.Range = input.Range{Start: start, End: min(start+length, file.Size)}
			shares = append(shares, Share{file})
		}
	}
	if len(whole) == 0 && len(shares) > 0 {
		return shares
	}
	return slices.Concat(shares, Pack(whole, int((Cost(whole...)+size/2)/size)))
}

// Pack deals whole files to at most n shares of about equal cost, and at least one.
// Neighbours stay together: their edges are the likeliest to meet, and to contract.
func Pack(files []input.File, n int) []Share {
	n = max(n, 1)
	size := Cost(files...)/int64(n) + 1
	shares := []Share{nil}
	var before, last int64
	for i := range files {
		// A file goes where its middle falls.
		cost := costOf(&files[i])
		number := (before + cost/2) / size
		if i > 0 && number > last {
			shares = append(shares, nil)
		}
		shares[len(shares)-1] = append(shares[len(shares)-1], files[i])
		before, last = before+cost, number
	}
	return shares
}

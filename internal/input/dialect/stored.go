package dialect

import (
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

const (
	// ASCII is a file whose start is plain ASCII. Later ids may prove to be UTF-8 or Windows-1252.
	ASCII       = "ascii"
	UTF8        = "utf-8"
	Windows1252 = "windows-1252"
	UTF16LE     = "utf-16le"
	UTF16BE     = "utf-16be"
	UTF32LE     = "utf-32le"
	UTF32BE     = "utf-32be"

	ByteOrderMark = "\uFEFF"
)

func parseEncoding(value string) (string, error) {
	label := strings.ToLower(value)
	switch label {
	case "", "auto":
		return "", nil
	case "utf16", "utf-8-sig", "latin-1":
		label = map[string]string{"utf16": UTF16LE, "utf-8-sig": UTF8, "latin-1": Windows1252}[label]
	}
	if known, err := htmlindex.Get(label); err == nil && known != encoding.Replacement {
		return htmlindex.Name(known)
	}
	return "", Badf("--encoding %s is unknown: use utf-8, utf-16le, utf-16be, windows-1252 or another name that browsers know", Excerpt(value))
}

// IsTranscoded reports whether text must be decoded before it can be cut into fields.
// Other text is decoded an id at a time, so that its byte offsets hold.
func IsTranscoded(name string) bool { return name != ASCII && name != UTF8 && name != Windows1252 }

// These are the values of Dialect.Compression.
const (
	Gzip    = "gzip"
	Bzip2   = "bzip2"
	Zstd    = "zstd"
	Deflate = "deflate"
	// HadoopBlocks is the framing that two of Hadoop's codecs share.
	HadoopBlocks = "Snappy or LZ4"
)

// CodecSuffix matches the names that announce a compression.
var CodecSuffix = regexp.MustCompile(`(?i)\.(gz|gzip|bz2|zst|zstd|deflate|snappy|lz4|lzo|lzo_deflate)$`)

// ReadsOnlyWhole reports whether a row of the text can be understood only by a reader of all before it.
func (f *File) ReadsOnlyWhole() bool {
	return IsTranscoded(f.Encoding) || f.Multiline || f.Declared != nil || f.Format.IsSequential()
}

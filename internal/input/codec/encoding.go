package codec

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"

	"hashtomin/internal/input/dialect"
)

// EncodingOf trusts a byte-order mark first, then the user, then the look of the bytes.
func EncodingOf(head []byte, chosen string) (string, error) {
	for _, marked := range [][2]string{
		{dialect.ByteOrderMark, dialect.UTF8}, {"\xff\xfe\x00\x00", dialect.UTF32LE}, {"\x00\x00\xfe\xff", dialect.UTF32BE},
		{"\xff\xfe", dialect.UTF16LE}, {"\xfe\xff", dialect.UTF16BE},
	} {
		if bytes.HasPrefix(head, []byte(marked[0])) {
			return marked[1], nil
		}
	}
	if chosen != "" {
		return chosen, nil
	}
	if wide := unmarkedUTF16(head); wide != "" {
		return wide, nil
	}
	return narrowEncodingOf(head)
}

// unmarkedUTF16 looks for a zero in every other byte, above all beside each line feed.
func unmarkedUTF16(head []byte) string {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	lines := bytes.Count(head, []byte("\n"))
	for parity, name := range []string{dialect.UTF16BE, dialect.UTF16LE} {
		wideLines := bytes.Count(head, []byte([]string{"\x00\n", "\n\x00"}[parity]))
		if len(head)%2 == 0 && zeros[parity] > max(2, len(head)/8, 8*zeros[1-parity]) && 2*wideLines >= lines {
			return name
		}
	}
	return ""
}

func narrowEncodingOf(head []byte) (string, error) {
	var valid, invalid, adjacent, controls int
	for i := 0; i < len(head) && utf8.FullRune(head[i:]); {
		r, size := utf8.DecodeRune(head[i:])
		switch {
		case size > 1:
			valid++
		case r == utf8.RuneError:
			invalid++
			if i > 1 && head[i-1] >= utf8.RuneSelf && head[i-2] >= utf8.RuneSelf {
				adjacent++
			}
		case r < ' ' && !strings.ContainsRune("\x01\t\r\n", r):
			controls++
		}
		i += size
	}
	switch {
	case invalid > 0 && controls > max(2, len(head)/32):
		return "", dialect.Badf("this is binary data, not text: export the edges as CSV or TSV, plain or in gzip, bzip2 or zstd")
	case valid == 0 && invalid == 0:
		return dialect.ASCII, nil
	case invalid <= 4*valid && 4*adjacent <= max(invalid, 4*valid):
		return dialect.UTF8, nil
	case 4*adjacent > invalid:
		// Western text seldom has three accents in a row.
		return "", dialect.Badf("the text is neither UTF-8 nor Western European: name its encoding, as in --encoding windows-1251 or --encoding shift_jis")
	}
	return dialect.Windows1252, nil
}

// Transcode keeps a byte-order mark, as its UTF-8 form.
func Transcode(r io.Reader, name string) (io.Reader, error) {
	switch {
	case !dialect.IsTranscoded(name):
		return r, nil
	case name == dialect.UTF32LE:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder().Reader(r), nil
	case name == dialect.UTF32BE:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder().Reader(r), nil
	}
	known, err := htmlindex.Get(name)
	if err != nil {
		return nil, err
	}
	return known.NewDecoder().Reader(r), nil
}

// AppendWindows1252 keeps the five unassigned bytes apart, as Windows does.
func AppendWindows1252(dst, text []byte) []byte {
	for _, c := range text {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError {
			r = rune(c)
		}
		dst = utf8.AppendRune(dst, r)
	}
	return dst
}

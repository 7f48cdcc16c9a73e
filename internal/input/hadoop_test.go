package input

import (
	"bytes"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// writtenByHadoop returns a file from the codecs of Hadoop 3.5.0, with buffers of 1 KiB.
// A path has 400 edges: the first 100 were written one by one, and the rest, which take several chunks, at once.
func writtenByHadoop(t *testing.T, name string) string {
	stored, err := os.ReadFile("testdata/hadoop/" + name)
	require.NoError(t, err)
	return string(stored)
}

func TestHadoopsOwnCodecs(t *testing.T) {
	var edges []string
	for i := range 400 {
		edges = append(edges, fmt.Sprintf("%d~%d", i, i+1))
	}
	want := strings.Join(edges, " | ")
	for _, suffix := range []string{".snappy", ".lz4", ".deflate"} {
		path, empty := writtenByHadoop(t, "path"+suffix), writtenByHadoop(t, "empty"+suffix)
		checkExamples(t, []example{
			{name: suffix, text: path, want: want},
			{name: "empty " + suffix, text: empty},
			{name: "merged " + suffix, text: empty + empty + path + empty + path, want: want + " | " + want},
			{name: "cut " + suffix, text: path[:len(path)*9/10], err: "cut off or damaged"},
			{name: "text after " + suffix, text: path + "1\x012\n3\x014\n", err: "cut off or damaged"},
		})
	}
}

func TestDeflateIsToldFromTextThatStartsAlike(t *testing.T) {
	deflated := func(level int, text string) string {
		var packed bytes.Buffer
		w, err := zlib.NewWriterLevel(&packed, level)
		require.NoError(t, err)
		_, err = io.WriteString(w, text)
		require.NoError(t, errors.Join(err, w.Close()))
		return packed.String()
	}
	checkExamples(t, []example{
		{name: "level 1", text: deflated(1, "1,2\n"), want: "1~2"},
		{name: "level 3", text: deflated(3, "1,2\n"), want: "1~2"},
		{name: "long at level 0", text: deflated(0, "1,2\n"+strings.Repeat("\n", 1000)), want: "1~2"},
		{name: "x and Ctrl-A", text: "x\x01y\n", want: "x~y"},
		{name: "x and a caret", text: "x^2,y\n" + strings.Repeat("a,b\n", 200), want: "x^2~y" + strings.Repeat(" | a~b", 200)},
	})
}

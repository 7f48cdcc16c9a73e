package input

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/input/find"
	"hashtomin/internal/storage"
)

func TestPartsAreReadAlike(t *testing.T) {
	for _, c := range []struct {
		name  string
		parts []string
		opts  Options
		want  string
	}{
		{name: "a header in each", parts: []string{"", "src,dst\n", "src,dst\na,b\n", "src,dst\nc,d\n"}, want: "a~b | c~d"},
		{name: "words above numbers", parts: []string{"one,other\n", "one,other\n1,2\n", "one,other\n"}, want: "1~2"},
		{name: "unknown words in each", parts: []string{"person,friend\nAnn,Bo\n", "person,friend\nCy,Di\n"}, want: "Ann~Bo | Cy~Di"},
		{name: "one edge in each", parts: []string{"Ann,Bo\nBo,Cy\n", "Ann,Bo\n"}, want: "Ann~Bo | Bo~Cy | Ann~Bo"},
		{name: "a header in the first", parts: []string{"w,dst,src\n1,b,a\n", "2,d,c\n"}, opts: Options{Weight: "w", Weighted: true}, want: "a~b=1 | c~d=2"},
		{name: "a lone name", parts: []string{"Ann Lee\n", "Bo Ng\x01Cy\nDi\x01Ed\n", "Ng, Bo\n"}, want: "Ann Lee | Bo Ng~Cy | Di~Ed | Ng, Bo"},
		{name: "words, then numbers", parts: []string{"a,b\nc,d\n", "e,f\n1,2\n"}, want: "a~b | c~d | e~f | 1~2"},
		{name: "escapes in one", parts: []string{`"a\\,",b` + "\n", `"c\"",d` + "\n"}, want: `a\,~b | c"~d`},
		{name: "a result", parts: []string{"target\tsource\n", "source\tsource\n# 1\t\"a\"\n", "\"a\"\t\"a\"\n"}, opts: Options{Quotes: "no"}, want: `target~source | source | # 1~"a" | "a"`},
		{name: "another kind", parts: []string{"a,b\nc,d\ne,f\n", "1;2\n3;4\n"}, want: "a~b | c~d | e~f | 1~2 | 3~4"},
		{name: "compressed", parts: []string{gzipOf(t, ""), gzipOf(t, "x,y\n"), gzipOf(t, "x,y\n1,2\n")}, want: "1~2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := map[string]string{"_SUCCESS": "", "_temporary/0/part-00000": "x,y\n"}
			for i, text := range c.parts {
				name := fmt.Sprintf("part-%05d-3f2a-c000.csv", i)
				files[fmt.Sprintf("day=%d/%s", i, name)], files[fmt.Sprintf("day=%d/.%s.crc", i, name)] = text, "crc\x00\x01"
			}
			got := readLocation(t, writeFiles(t, files), c.opts, Detect)
			require.NoError(t, got.err)
			require.Equal(t, c.want, strings.Join(got.edges, " | "))
		})
	}
}

func TestFind(t *testing.T) {
	dir := writeFiles(t, map[string]string{
		"a.csv": "a,b\n", "b.csv": "c d\n", "[x].tsv": "e\tf\n", "_log.csv": "x,y\n", "done/_SUCCESS": "", "hidden/.a": "",
	})
	for location, want := range map[string]string{"*.csv": "a~b | c~d", "[x].tsv": "e~f", "_log.csv": "x~y", "done": ""} {
		got := readLocation(t, filepath.Join(dir, location), Options{}, Detect)
		require.NoError(t, got.err)
		require.Equal(t, want, strings.Join(got.edges, " | "))
	}
	for location, want := range map[string]string{"none": "no such file", "*.gz": "matches it as a pattern", "hidden": "holds no files"} {
		_, err := find.Files(storage.Local{}, filepath.Join(dir, location))
		require.ErrorIs(t, err, ErrBad)
		require.ErrorContains(t, err, want)
	}
}

func TestNodeFiles(t *testing.T) {
	for text, want := range map[string]string{
		"1\n2\n\n2\n":                  "1 | 2 | 2",
		"Ann Lee\nBo Ng\n#go\n":        "Ann Lee | Bo Ng | #go",
		"Ng, Bo\nLee, Ann\n":           "Ng, Bo | Lee, Ann",
		"id\na\n\"b,c\"\n":             "a | b,c",
		"customer\n1\n":                "1",
		"Label,Id\nAnn,a\nBo,b\n":      "a | b",
		"a\tAnn\nb\tBo\n":              "a | b",
		"# the nodes\n1 0.5\n2 0.25\n": "1 | 2",
	} {
		got := readLocation(t, writeFiles(t, map[string]string{"nodes": text}), Options{Source: "2", Weighted: true}, DetectNodes)
		require.NoError(t, got.err, text)
		require.Equal(t, want, strings.Join(got.edges, " | "))
		require.Zero(t, got.Rows)
	}
	got := readLocation(t, writeFiles(t, map[string]string{"nodes": "l:1\n2\n"}), Options{Bipartite: true}, DetectNodes)
	require.ErrorContains(t, got.err, `line 2: with --bipartite, the node "2" needs its side`)
}

func TestDescribe(t *testing.T) {
	files := memory{files: map[string]string{
		"a": "Pairs of ours;;\nsrc;dst;score\na;b;0,5\n", "b": "Pairs of theirs;;\nsrc;dst;score\nc;d;0,7\n", "c": "", "d": gzipOf(t, "person friend 1\n"),
	}}
	var entries []storage.Entry
	for _, name := range []string{"a", "b", "c", "d"} {
		entries = append(entries, storage.Entry{Location: name, Size: int64(len(files.files[name]))})
	}
	list, err := Detect(files, entries, weighted)
	require.NoError(t, err)
	require.Equal(t, []string{
		`a and 1 more: edges from "src" to "dst" weighted by "score", 3 columns separated by semicolons, decimal commas, 1 title row skipped, header`,
		`d: gzip, edges from column 1 to column 2 weighted by column 3, 3 columns separated by spaces, no header (the first row is "person", "friend")`,
	}, dialect.Describe(list))
}

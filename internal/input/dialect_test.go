package input

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"hashtomin/internal/input/detect"
	"hashtomin/internal/input/dialect"
)

var weighted = Options{Weighted: true}

// pastSample is enough self-loops that what follows is not in the sample.
func pastSample(separator string) (text, want string) {
	const id = "123456789012345678"
	const rows = detect.SampleBytes / (2 * len(id))
	return strings.Repeat(id+separator+id+"\n", rows), strings.Repeat(id+" | ", rows)
}

func encode(to encoding.Encoding, text string) string {
	encoded, err := to.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return encoded
}

func TestSeparators(t *testing.T) {
	clean, ones := pastSample("\t")
	checkExamples(t, []example{
		{name: "a late space among tabs", text: clean + "3 4\r\n5\t6\n", want: ones + "3~4 | 5~6"},
		{name: "tabs", text: "Ng, Bo\tLee, Ann\nx\ty\n", want: "Ng, Bo~Lee, Ann | x~y"},
		{name: "commas", text: "Ann Lee,Bo Ng\n", want: "Ann Lee~Bo Ng"},
		{name: "semicolons", text: "Ng, Bo;Lee, Ann\n", want: "Ng, Bo~Lee, Ann"},
		{name: "bars", text: "a|b\nc | d\n", want: "a~b | c~d"},
		{name: "Hive", text: "a,x\x01b\nc\x01\\N\n", want: "a,x~b | c"},
		{name: "runs of spaces", text: "  1   2 \n3 4\n", want: "1~2 | 3~4"},
		{name: "tabs and spaces", text: "1\t2\n3 4\n5\t6\n", want: "1~2 | 3~4 | 5~6"},
		{name: "spaces beside a stray comma", text: "a b\nc d\ne,f g\nh i\n", want: "a~b | c~d | e,f~g | h~i"},
		{name: "padding", text: " a , b c \n\"d \" , e\n", want: "a~b c | d ~e"},
		{name: "Excel's hint", text: "sep=;\na,b;c\n", want: "a,b~c"},
		{name: "chosen", text: "a:b,c\n", opts: Options{Delimiter: ":"}, want: "a~b,c"},
		{name: "trailing", text: "a,b,\nc,d,\n,,\n", want: "a~b | c~d"},
		{name: "quoted commas between semicolons", text: "\"Ng, Bo\";\"Lee, Ann\"\n", want: "Ng, Bo~Lee, Ann"},
		{name: "two fit", text: "a|1,b|2\n", err: "choose with --delimiter"},
		{name: "numbers with a space on one side", text: "1 2\t3\n4 5\t6\n", err: "--delimiter space"},
		{name: "another among numbers", text: "1,2\n3,4\n5;6\n", err: `line 3: "5;6" is not separated by commas`},
		{name: "another among names", text: "a,b\nc,d\ne;f\n", want: "a~b | c~d | e;f", warning: "read as one id"},
	})
}

func TestRowsThatSplitIntoNonsense(t *testing.T) {
	checkExamples(t, []example{
		{name: "arrows", text: "a -> b\nc -> d\n", err: "--source 1 --target 3"},
		{name: "arrows, announced", text: "a -> b\n", opts: Options{Target: "3"}, want: "a~b"},
		{name: "doubled bars", text: "1||2\n3||4\n", err: "may be doubled"},
		{name: "tabs for alignment", text: "1\t\t2\n3\t\t4\n50000000\t6\n", err: "may be doubled"},
		{name: "a lone node with a weight", text: "1,,5\n3,4,5\n", want: "1 | 3~4"},
		{name: "a comma and a tab", text: "1,\t2\n3,\t4\n", err: "marks left on the ids"},
		{name: "tuples", text: "(1,2)\n(2,3)\n", err: "marks left on the ids"},
		{name: "a colon before neighbours", text: "1: 2 3\n", opts: Options{Format: "groups"}, err: "marks left on the ids"},
		{name: "a list of neighbours", text: "1\t2,3\n4\t5\n", opts: Options{Format: "groups"}, err: "lists inside"},
		{name: "lone names among groups", text: "a,b,c\nAnn Lee\nBo Ng\nCy Ng\n", opts: Options{Format: "groups"}, err: "choose with --delimiter"},
		{name: "a space among tabs", text: "a\tb\nc d\ne\tf\n", want: "a~b | c d | e~f", warning: "read as one id"},
		{name: "Markdown", text: "| source | target |\n|---|---|\n| 1 | 2 |\n", err: "Markdown table"},
	})
}

func TestLines(t *testing.T) {
	checkExamples(t, []example{
		{name: "all line ends", text: "1\t2\r\n3\t4\r5\t6\n\n  \n7\t8", want: "1~2 | 3~4 | 5~6 | 7~8"},
		{name: "empty", text: ""},
		{name: "comments only", text: "# nothing\n% at all\n"},
		{name: "comments", text: "# say \"hi, all\n1,2\n# more\n%\n#-----\n3,4\n", want: "1~2 | 3~4"},
		{name: "comments past the first sample", text: strings.Repeat("# "+strings.Repeat("a, b", 50)+"\n", 400) + "1 2\n", want: "1~2"},
		{name: "hashtags", text: "#go\t#rust\n%20\t#go\n", want: "#go~#rust | %20~#go"},
		{name: "a hashtag among numbers", text: "1 2\n#3 4\n", want: "1~2 | #3~4", warning: "read as data"},
		{name: "a lone hashtag", text: "a,b\n#go\n", want: "a~b", warning: `line 2: "#go" is read as a comment`},
		{name: "a comment that fits", text: "a,b\n# c,d\n", want: "a~b", warning: "read as a comment"},
		{name: "a quoted hash", text: "a,b\n\"# c\",d\n", want: "a~b | # c~d"},
		{name: "code fence", text: "```csv\na,b\n```\n", err: "Markdown"},
		{name: "GraphML", text: "<?xml version=\"1.0\"?>\n<graphml>\n", err: "XML"},
		{name: "Parquet", text: "PAR1\x15\x04\x15", err: "Parquet"},
		{name: "workbook", text: "PK\x03\x04\x14\x00", err: "Excel"},
	})
}

func TestQuotes(t *testing.T) {
	clean, ones := pastSample("\t")
	checkExamples(t, []example{
		{name: "doubled", text: "\"a,\"\"b\"\"\",5\" disk\n\"c\\\",d\n", want: `a,"b"~5" disk | c\~d`},
		{name: "as Spark escapes them", text: `"say \"hi\"","a\\,b"` + "\n", want: `say "hi"~a\,b`},
		{name: "around every field between tabs", text: "\"1\"\t\"2\"\n\"2\"\t\"2\"\n", want: "1~2 | 2"},
		{name: "as R writes them", text: "\"a b\" \"c\" 1\n", want: "a b~c"},
		{name: "part of ids between tabs", text: "\"Weird\" Al\tb\n\"c\"\td\n", want: `"Weird" Al~b | "c"~d`, warning: "keeps its quotes"},
		{name: "late, between tabs", text: clean + "\"a\"\tb\n", want: ones + `"a"~b`, warning: "--quotes yes"},
		{name: "late, under a header", text: "src\tdst\n" + clean + "\"a\"\tb\n", want: ones + "a~b"},
		{name: "turned off", text: "\"a,\"b\"\n", opts: Options{Quotes: "no"}, want: `"a~"b"`},
		{name: "line breaks in another column", text: "a,b,\"x\ny,z\"\nc,d,e\n", want: "a~b | c~d"},
		{name: "a line break in an id", text: "a,b\n\"c\nd\",e\n", err: "line 2: the id \"c\\nd\" holds a tab or a line break"},
		{name: "text after a quote", text: "a,b\n\"c\"d,e\n", err: "line 2: text follows a closing quote"},
		{name: "unclosed, even when skipping", text: "a,b\n\"c,d\ne,f\n", opts: Options{SkipBadRows: true}, err: "line 2: a quote opens here"},
	})
}

func TestEncodings(t *testing.T) {
	const text, want = "source,target\r\nJosé,Zoë €\r\n", "José~Zoë €"
	clean, ones := pastSample(",")
	checkExamples(t, []example{
		{name: "mark", text: dialect.ByteOrderMark + text, want: want},
		{name: "mark before an id", text: dialect.ByteOrderMark + "1,2\n" + dialect.ByteOrderMark + "3,4\n", want: "1~2 | \uFEFF3~4"},
		{name: "UTF-16", text: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text), want: want},
		{name: "UTF-16, big-endian", text: encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text), want: want},
		{name: "UTF-16 without a mark", text: encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text), want: want},
		{name: "UTF-16 with half a character", text: "\xff\xfea\x00,\x00\x00\xd8b\x00\n\x00", err: "not valid utf-16le"},
		{name: "Windows-1252", text: "source,target\r\nJos\xe9,Zo\xeb \x80\r\n", want: want},
		{name: "Windows-1252, late", text: clean + "Jos\xe9,a\n", want: ones + "José~a", warning: "read as Windows-1252"},
		{name: "unassigned bytes stay apart", text: "a\x81,a\x8d\n", want: "a\u0081~a\u008d"},
		{name: "a stray byte", text: "Zoë,a\nJos\xe9,b\n", err: "line 2: the id \"Jos\\xe9\" is not valid UTF-8"},
		{name: "Cyrillic, unnamed", text: "\xc7\xee\xe7\xe8,\xc4\xe0\xf0\xe0\n", err: "--encoding"},
		{name: "named", text: encode(japanese.ShiftJIS, "ポ|表\n"), opts: Options{Encoding: "shift_jis"}, want: "ポ~表"},
		{name: "unknown", text: text, opts: Options{Encoding: "klingon"}, err: "--encoding \"klingon\" is unknown"},
	})
}

func TestIDs(t *testing.T) {
	longest := strings.Repeat("x", dialect.MaxIDBytes)
	checkExamples(t, []example{
		{name: "never retyped", text: "-1\t4294967296\n18446744073709551616\t7\n007\t1e3\n", want: "-1~4294967296 | 18446744073709551616~7 | 007~1e3"},
		{name: "control bytes", text: "a\x00\tb\x1b\\n\n\x01c\td\x0b\n", want: "a\x00~b\x1b\\n | \x01c~d\x0b"},
		{name: "missing values", text: "a,\nb,\nc,\\N\n\\N,d\n\\N,\\N\n", want: "a | b | c | d"},
		{name: "more missing values", text: "a,NULL\nb,0\n", opts: Options{Nulls: []string{"NULL", "0"}}, want: "a | b"},
		{name: "NULL", text: "a,NULL\nb,NULL\n", want: "a~NULL | b~NULL", warning: `line 1: "NULL" is read as an id`},
		{name: "as pandas retypes them", text: "1,2.0\n2,\n", want: "1~2.0 | 2", warning: "reformatted number"},
		{name: "as Excel retypes them", text: "1,1.2E+11\n", want: "1~1.2E+11", warning: "reformatted number"},
		{name: "with thousands marks", text: "1\t1.200\n", want: "1~1.200", warning: "reformatted number"},
		{name: "addresses", text: "10.0.0.0\t192.168.100.200\n", want: "10.0.0.0~192.168.100.200"},
		{name: "bipartite", text: "1,1\n2,\n,2\n", opts: Options{Bipartite: true}, want: "l:1~r:1 | l:2 | r:2"},
		{name: "longest", text: longest + ",a\n", want: longest + "~a"},
		{name: "too long", text: "a,b\nx" + longest + ",a\n", err: "over the limit of 4 KiB"},
		{name: "a tab", text: "a,b\nc,d\ne,f\ng\th,i\n", err: "line 4: the id \"g\\th\" holds a tab"},
	})
}

func TestWeights(t *testing.T) {
	checkExamples(t, []example{
		{name: "forms", text: "a b 0\nc d -.5\ne f 1E+3\ng h +2.\ni j 0.30000000000000004\nk\n", opts: weighted,
			want: "a~b=0 | c~d=-0.5 | e~f=1000 | g~h=2 | i~j=0.30000000000000004 | k"},
		{name: "decimal commas", text: "a;b;0,5\nc;d;1,234\n", opts: weighted, want: "a~b=0.5 | c~d=1.234"},
		{name: "decimal commas after spaces", text: "1 2 0,5\n3 4 1,5\n", opts: weighted, want: "1~2=0.5 | 3~4=1.5"},
		{name: "maybe thousands", text: "a;b;0.5\nc;d;1,234\n", opts: weighted, err: "thousands mark"},
		{name: "thousands points", text: "a;b;0,5\nc;d;1.234\n", opts: weighted, err: "thousands mark"},
		{name: "both marks", text: "a,b,1\nc,d,\"1,234.5\"\n", opts: weighted, err: "not a finite number"},
		{name: "NaN", text: "a,b,NaN\nc,d,1\n", opts: weighted, err: `line 1: the weight "NaN"`},
		{name: "too large", text: "a,b,1e999\n", opts: weighted, err: "not a finite number"},
		{name: "hexadecimal", text: "1,2,0x1p2\n", opts: weighted, err: "not a finite number"},
		{name: "empty", text: "a,b,1\nc,d,\n", opts: weighted, err: "line 2: the edge has no weight"},
		{name: "no column", text: "a,b\n", opts: weighted, err: "clustering needs a weight"},
		{name: "not wanted", text: "a,b,NaN\n", want: "a~b"},
		{name: "totals", text: "src,dst,weight\na,b,1\nTotal,,1\n", opts: weighted, want: "a~b=1 | Total", warning: "row of totals"},
		{name: "skipped", text: "1,2,x\n3,4,1\n5,6,7,8\n9,9,9\n", opts: Options{Weighted: true, SkipBadRows: true}, want: "3~4=1 | 9", warning: "line 3: row skipped"},
	})
}

func TestFormats(t *testing.T) {
	const matrix = "%%MatrixMarket matrix coordinate real general\n% note\n"
	groups := Options{Format: "groups"}
	checkExamples(t, []example{
		{name: "adjacency list", text: "# a list\n1 2 3\n4\n2 1\n", opts: groups, want: "1~2 | 1~3 | 4 | 2~1"},
		{name: "adjacency list after a tab", text: "1\t2 3\n4\t5\n", opts: groups, want: "1~2 | 1~3 | 4~5"},
		{name: "buckets", text: "b,a,,\"c,d\"\n#e\n", opts: groups, want: "b~a | b~c,d | #e"},
		{name: "adjacency list unannounced", text: "1 2\n2 3 4\n", err: "--input-format groups"},
		{name: "result that looks like a header", text: "target\tsource\nsource\tsource\n", want: "target~source | source"},
		{name: "result that starts with a mark", text: "\uFEFFa\t\uFEFFa\n", want: "\uFEFFa"},
		{name: "result as CSV", text: "node,label\nlabel,label\nnode,label\n", want: "label | node~label", warning: "repeats the header"},
		{name: "result of lone names", text: "Ann Lee\n# 1\n", opts: Options{Format: "result"}, want: "Ann Lee | # 1"},
		{name: "Matrix Market", text: matrix + "3 3 1\n2 1 .5\n", opts: weighted, want: "1 | 2 | 3 | 2~1=0.5"},
		{name: "rectangular", text: matrix + "1 2 1\n1 2 1\n", err: "--bipartite"},
		{name: "rectangular, bipartite", text: matrix + "1 2 1\n1 2 1\n", opts: Options{Bipartite: true}, want: "l:1 | r:1 | r:2 | l:1~r:2"},
		{name: "cut off", text: matrix + "3 3 2\n2 1 1\n", err: "declares 2 edges and holds 1"},
		{name: "out of range", text: matrix + "3 3 1\n4 1 1\n", err: "line 4"},
		{name: "dense", text: "%%MatrixMarket matrix array real general\n1 1\n1\n", err: "dense"},
		{name: "DIMACS", text: "c roads\np sp 3 1\nc more\na 1 2 7\n", opts: weighted, want: "1 | 2 | 3 | 1~2=7"},
		{name: "DIMACS without weights", text: "p edge 2 1\ne 1 2\n", want: "1 | 2 | 1~2"},
		{name: "ids c and p", text: "c d\np q\n", want: "c~d | p~q"},
	})
}

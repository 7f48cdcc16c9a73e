package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestPreviousAndPreferChooseLabels(t *testing.T) {
	converse(t, map[string]string{
		"old.tsv":     "b\tb\nc\tb\nx\ty\ny\ty\nz\ty\n",
		"old.groups":  "y\tx\nc\tb\n",
		"grown.tsv":   "a\tb\nb\tc\n",
		"merged.tsv":  "b\tc\nc\ty\n",
		"split.tsv":   "x\tz\ny\ty\n",
		"docs.csv":    "id,time\na,\nb,1700000000000000001\nc,1700000000000000002\nd,-1.5\n",
		"words.csv":   "id,time\na,noon\n",
		"twice.tsv":   "b\tb\nc\tb\nc\tc\n",
		"partial.tsv": "a\ta\nc\tb\n",
	}, []exchange{
		{command: "components grown.tsv --previous old.tsv", stdout: "a\tb\nb\tb\nc\tb\n", stderr: "0 unchanged, 1 grown, 0 shrunk, 0 merged, 0 split, 0 new, 1 gone"},
		{command: "components grown.tsv --previous old.groups", stdout: "a\tc\nb\tc\nc\tc\n"},
		{command: "components grown.tsv --previous -", stdin: "c\tc\n", stdout: "a\tc\nb\tc\nc\tc\n"},
		{command: "components merged.tsv --previous old.tsv", stdout: "b\ty\nc\ty\ny\ty\n", stderr: "1 merged"},
		{command: "components split.tsv --previous old.tsv", stdout: "x\tx\nz\tx\ny\ty\n", stderr: "1 split"},
		{command: "components grown.tsv --nodes docs.csv --prefer time --format duplicates", stdout: "a\nb\n"},
		{command: "components grown.tsv --nodes - --prefer n --format sizes", stdin: "id,n\nb,1\nc,1\n", stdout: "b\t3\n"},
		{command: "components grown.tsv --nodes docs.csv --prefer time --previous old.tsv --format groups", stdout: "b\ta\tc\nd\n"},
		{command: "cluster - --max-size 2 --previous old.tsv --format groups", stdin: "a\tb\t1\nb\tc\t2\n", stdout: "b\ta\nc\n"},
		{command: "cluster - --one-per-source --bipartite --previous old.tsv", stdin: "a\tb\t1\n", status: 2, stderr: "give --bipartite to both"},

		{command: "components merged.tsv --previous old.tsv --changes - -o a", stdout: "b\ty\t2\ny\ty\t1\ny\t\t2\n"},
		{command: "components grown.tsv --previous old.tsv --changes changes.csv -o b"},

		{command: "components grown.tsv --changes c", status: 2, stderr: "name it with --previous"},
		{command: "components grown.tsv --previous old.tsv --changes -", status: 2, stderr: "standard output takes one result"},
		{command: "components grown.tsv --prefer time", status: 2, stderr: "give that table with --nodes"},
		{command: "components grown.tsv --nodes docs.csv --prefer size", status: 2, stderr: "no such column"},
		{command: "components grown.tsv --nodes words.csv --prefer time", status: 2, stderr: `"noon" is not a finite number`},
		{command: "components grown.tsv --previous absent", status: 2, stderr: "--previous: "},
		{command: "components grown.tsv --previous twice.tsv", status: 2, stderr: `lists "c" more than once`},
		{command: "components grown.tsv --previous twice.tsv --reducers 2", status: 2, stderr: `lists "c" more than once`},
		{command: "components grown.tsv --previous partial.tsv", status: 2, stderr: `has the label "b", but`},
		{command: "components grown.tsv --previous old.tsv -o old.tsv --overwrite", status: 2, stderr: "old.tsv"},
	})
	assert.Equal(t, "old,new,nodes\n,b,1\nb,b,2\ny,,3\n", contentOf(t, "changes.csv"))
}

func TestRulesCombineWithPrevious(t *testing.T) {
	converse(t, map[string]string{"pairs.tsv": "a\tb\t1\nb\tc\t2\nc\td\t3\n", "apart.tsv": "a\tc\n", "old.tsv": "b\tb\nd\td\n"}, []exchange{
		{command: "cluster pairs.tsv --apart apart.tsv --previous old.tsv --format groups", stdout: "b\ta\nd\tc\n", stderr: "2 grown"},
		{command: "cluster pairs.tsv --apart apart.tsv --max-degree 1 --format groups", stdout: "a\nb\nc\nd\n"},
		{command: "cluster pairs.tsv --apart apart.tsv --extend old.tsv", status: 2, stderr: "order of all merges"},
	})
}

func TestExtend(t *testing.T) {
	const two = " --min-similarity 0.9 --min-similarity 0.5"
	converse(t, map[string]string{
		"old.tsv":    "1\t1\n2\t1\n5\t5\n",
		"other.tsv":  "5\t5\n",
		"new.csv":    "note,p,q,score\nx,2,3,0.6\n",
		"sided.tsv":  "l:1\tl:1\nr:2\tl:1\n",
		"two.tsv":    "1\t1\t1\n2\t2\t1\n",
		"two.csv":    "node,label_0.9,label_0.5\n1,1,1\n2,2,1\n",
		"sizes.tsv":  "10\t2\n20\t2\n30\t1\n",
		"record.csv": "id,email\n1,a\n",
	}, []exchange{
		{command: "components new.csv --source p --target q --extend old.tsv --format groups", stdout: "1\t2\t3\n5\n", stderr: "4 nodes, 1 edge"},
		{command: "components new.csv --source p --target q --extend old.tsv --format groups --reducers 2", stdout: "1\t2\t3\n5\n", stderr: "4 nodes, 1 edge"},
		{command: "components - --extend old.tsv --previous other.tsv --format groups", stdin: "2\t5\n", stdout: "5\t1\t2\n"},
		{command: "components - --bipartite --extend sided.tsv --format groups", stdin: "2\t2\n", stdout: "l:1\tl:2\tr:2\n"},
		{command: "components - --extend sided.tsv --format sizes", stdout: "l:1\t2\n", stderr: "this one needs it too"},
		{command: "components other.tsv --extend - --format sizes", stdin: "2\n", stdout: "5\t1\n2\t1\n", stderr: "keeps no clusters"},
		{command: "cluster new.csv --source p --target q --extend two.tsv" + two, stdout: "2\t2\t1\n3\t3\t1\n1\t1\t1\n"},
		{command: "cluster new.csv --source p --target q --extend two.csv" + two, stdout: "2\t2\t1\n3\t3\t1\n1\t1\t1\n"},

		{command: "cluster new.csv --source p --target q --extend two.tsv --min-similarity 0.5 --min-similarity 0.9", status: 2, stderr: "in its order"},
		{command: "cluster new.csv --source p --target q --extend two.csv --min-similarity 0.9 --min-similarity 0.4", status: 2, stderr: "was cut at [0.9 0.5]"},
		{command: "components old.tsv --extend two.tsv", status: 2, stderr: "has 2 label columns and this run has 1"},
		{command: "components - --extend sizes.tsv", stdin: "7\t8\n", status: 2, stderr: "does not list that node"},
		{command: "components - --extend sizes.tsv --reducers 2", stdin: "7\t8\n", status: 2, stderr: "does not list that node"},
		{command: "components - --extend sizes.tsv --previous old.tsv", stdin: "7\t8\n", status: 2, stderr: "does not list that node"},
		{command: "components - --bipartite --extend old.tsv", stdin: "7\t8\n", status: 2, stderr: "give --bipartite to both"},
		{command: "cluster new.csv --extend old.tsv --max-size 5", status: 2, stderr: "a size rule"},
		{command: "components new.csv --extend old.tsv --max-degree 5", status: 2, stderr: "the neighbours"},
		{command: "components record.csv --input-format records --id id --key email --extend old.tsv", status: 2, stderr: "does not keep the keys"},
	})
}

func TestRecordsAndHubs(t *testing.T) {
	const records = " people.csv --input-format records --id id --key email --key phone"
	converse(t, map[string]string{
		"people.csv": "id,email,phone\na,x@y,1\nb,x@y,2\nc,,2\nd,1,\ne,none,\nf,none,\ng,none,\n",
		"star.tsv":   "hub\ta\t1\nhub\tb\t1\nhub\tc\t5\na\tb\t2\na\tb\t3\n",
	}, []exchange{
		{command: "components --format groups" + records, stdout: "a\tb\tc\nd\ne\tf\tg\n"},
		{command: "components --format sizes --min-size 2 --max-degree 2" + records, stdout: "a\t3\n", stderr: `ignored 1 key; the largest: "email=none" (3 records)`},
		{command: "cluster --format sizes --min-size 2 --max-distance 1" + records, stdout: "a\t2\ne\t3\n"},
		{command: "components star.tsv --max-degree 2 --format groups", stdout: "a\tb\nc\nhub\n", stderr: `ignored 1 node; the largest: "hub" (3 neighbours)`},
		{command: "cluster star.tsv --max-degree 2 --max-distance 4 --format groups", stdout: "a\tb\thub\nc\n", stderr: "ignored 0 nodes"},

		{command: "why a c" + records, stdout: "a\tb\temail=x@y\nb\tc\tphone=2\n", stderr: "a chain of 2 shared keys"},
		{command: "why a d" + records, status: 3, stderr: `"d" has size 1`},
		{command: "why d a" + records, status: 3, stderr: `"a" has size 3`},
		{command: "why a c --max-distance 1" + records, status: 3},
		{command: "why e g" + records, stdout: "e\tg\temail=none\n"},
		{command: "why e g --max-degree 2" + records, status: 3},
		{command: "why a c star.tsv --max-degree 2", status: 3},
		{command: "why a hub star.tsv --max-degree 2 --max-distance 1", stdout: "a\thub\t1\tweakest\n"},
		{command: "why a hub star.tsv --max-degree 2 --max-distance 1 --max-distance 5", status: 3},

		{command: "components people.csv --key email", status: 2, stderr: "--input-format records"},
		{command: "components star.tsv --max-degree 0", status: 2, stderr: "give 1 or more"},
		{command: "cluster --min-similarity 1" + records, status: 2, stderr: "no similarities"},
		{command: "cluster star.tsv --max-degree 2 --dendrogram d", status: 2, stderr: "--dendrogram"},
	})
}

func TestVerifyKnowsTheOptionsOfARun(t *testing.T) {
	const two, records = " scores.tsv --max-distance 1 --max-distance 2", " people.csv --input-format records --id id --key email"
	converse(t, map[string]string{
		"scores.tsv": "a\tb\t1\nb\tc\t2\nc\td\t3\n",
		"people.csv": "id,email,age\na,x,1\nb,x,9007199254740993\nc,x,9007199254740992\nd,y,\n",
		"old.tsv":    "a\ta\nb\tb\nz\tb\n",
		"merged.tsv": "a\ta\ta\nb\ta\ta\nc\tc\ta\nd\td\ta\n",
		"by-c.tsv":   "a\tc\nb\tc\nc\tc\nd\td\n",
	}, []exchange{
		{command: "cluster -o two.csv --format csv" + two},
		{command: "verify --result two.csv" + two, stderr: "components: 3 at 1 and 2 at 2"},
		{command: "verify --result merged.tsv" + two, status: 1, stderr: "the column at 2: the result is wrong: a wrong merge"},
		{command: "verify --result two.csv scores.tsv --max-distance 1 --max-distance 3", status: 2, stderr: "one for each threshold given"},

		{command: "components scores.tsv -o plain.tsv"},
		{command: "components scores.tsv --previous old.tsv -o kept.tsv"},
		{command: "verify --result kept.tsv scores.tsv --previous old.tsv", stderr: "is right"},
		{command: "verify --result kept.tsv scores.tsv", status: 1, stderr: "give verify any --previous"},
		{command: "verify --result plain.tsv scores.tsv --previous old.tsv", status: 1, stderr: "labelled more nodes"},
		{command: "verify --result plain.tsv scores.tsv --extend old.tsv", status: 1, stderr: `"z" of the input is missing`},
		{command: "verify --result plain.tsv scores.tsv --max-degree 1", status: 1, stderr: "a wrong merge"},

		{command: "components --prefer age -o oldest.tsv" + records},
		{command: "verify --prefer age --result oldest.tsv" + records, stderr: "is right"},
		{command: "verify --prefer age --result by-c.tsv" + records, status: 1, stderr: `"b" has the label "c", but has the greater number`},
		{command: "verify --prefer age --result oldest.tsv --max-degree 2" + records, status: 1, stderr: "a wrong merge"},

		{command: "verify --result plain.tsv scores.tsv --max-size 4", status: 2, stderr: "cannot check --max-size"},
		{command: "verify --result plain.tsv --one-per-source scores.tsv", status: 2, stderr: "cannot check --one-per-source"},
	})
}

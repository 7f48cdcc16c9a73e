package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEvidence(t *testing.T) {
	const metricsHeader, bridgesHeader = "label\tnodes\tedges\tdensity\tcentralisation\tbridges", "label\ta\tb\tweight\tsmaller_side\n"
	converse(t, map[string]string{
		"scores.tsv":  "a\tb\t0.9\nb\tc\t0.9\na\tc\t0.8\nc\td\t0.6\nd\te\t0.9\nz\tz\t1\n",
		"earlier.tsv": "d\td\ne\td\n",
		"records.csv": "id,mail\n1,x\n2,x\n",
		"sources.tsv": "a-__-1\tb-__-1\t1\na-__-2\tb-__-1\t2\na-__-2\tb-__-2\t3\n",
		"old.tsv":     "b-__-2\tb-__-2\n",
		"empty.tsv":   "",
	}, []exchange{
		{command: "cluster scores.tsv --min-similarity 0.5 -o l1.tsv --bridges -", stdout: bridgesHeader + "a\td\te\t0.9\t1\na\tc\td\t0.6\t2\n", stderr: "found 2 bridges"},
		{command: "cluster scores.tsv --min-similarity 0.5 --format sizes --metrics m.csv --bridges b.parquet", stdout: "a\t5\nz\t1\n"},
		{command: "cluster scores.tsv --min-similarity 0.5 --apart b.parquet --format sizes", stdout: "a\t3\nd\t1\ne\t1\nz\t1\n"},
		{command: "components scores.tsv --min-size 2 -o l2.tsv --metrics -", stdout: metricsHeader + "\na\t5\t5\t0.5\t0.4166666666666667\t2\n"},
		{command: "components scores.tsv --previous earlier.tsv -o l3.tsv --bridges -", stdout: bridgesHeader + "d\tc\td\t\t2\nd\td\te\t\t1\n"},
		{command: "components scores.tsv --max-degree 2 -o l4.tsv --bridges - --reducers 1", stdout: bridgesHeader + "a\ta\tb\t\t1\nd\td\te\t\t1\n"},
		{
			command: "cluster sources.tsv --one-per-source --previous old.tsv -o l5.tsv --bridges - --reducers 1",
			stdout:  bridgesHeader + "a-__-1\ta-__-1\tb-__-1\t1\t1\nb-__-2\ta-__-2\tb-__-2\t3\t1\n",
		},
		{command: "components scores.tsv --format sizes --min-size 3 --reducers 3 --bridges unweighted.parquet", stdout: "a\t5\n"},
		{command: "components unweighted.parquet --source a --target b --format sizes", stdout: "c\t3\n"},
		{command: "cluster scores.tsv --min-similarity 0.5 -o l7.tsv --reducers 3 --metrics m.parquet"},
		{command: "components m.parquet --source label --target bridges --format groups --reducers 1", stdout: "0\tz\n2\ta\n"},
		{command: "components empty.tsv -o l6.tsv --metrics -", stdout: metricsHeader + "\n"},

		{command: "components scores.tsv --metrics m.csv", status: 2, stderr: "--overwrite"},
		{command: "components scores.tsv --metrics same.tsv --bridges same.tsv", status: 2, stderr: "same.tsv"},
		{command: "components scores.tsv --metrics -", status: 2, stderr: "standard output"},
		{command: "components scores.tsv --extend earlier.tsv --metrics x.tsv", status: 2, stderr: "a result does not keep"},
		{command: "components records.csv --input-format records --id id --key mail --bridges x.tsv", status: 2, stderr: "--key gives none"},
	})
	assert.Equal(t, "label,nodes,edges,density,centralisation,bridges,weakest\na,5,5,0.5,0.4166666666666667,2,0.6\nz,1,0,,,0,\n", contentOf(t, "m.csv"))
}

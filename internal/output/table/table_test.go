package table_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"testing"

	parquetgo "github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/output/table"
)

var columns = []table.Column{
	{Name: "label", Type: table.String},
	{Name: "nodes", Type: table.Int64},
	{Name: "density", Type: table.Double, Nullable: true},
}

type row struct {
	Label   string   `parquet:"label"`
	Nodes   int64    `parquet:"nodes"`
	Density *float64 `parquet:"density,optional"`
}

func write(out io.Writer, format table.Format, rows []row) error {
	w := table.NewWriter(out, table.Layout{Format: format, Columns: columns, Header: true})
	for _, r := range rows {
		w.Text([]byte(r.Label))
		w.Int(r.Nodes)
		if r.Density == nil {
			w.Null()
		} else {
			w.Float(*r.Density)
		}
	}
	return w.Close()
}

func TestTextFormats(t *testing.T) {
	rows := []row{{`Lee, "Ann"`, 3, new(0.5)}, {"#7", -1, nil}}
	for format, want := range map[table.Format]string{
		table.TSV: "label\tnodes\tdensity\nLee, \"Ann\"\t3\t0.5\n#7\t-1\t\n",
		table.CSV: "label,nodes,density\n\"Lee, \"\"Ann\"\"\",3,0.5\n\"#7\",-1,\n",
	} {
		var out bytes.Buffer
		require.NoError(t, write(&out, format, rows))
		assert.Equal(t, want, out.String())
	}
}

func TestAnotherLibraryReadsOurParquet(t *testing.T) {
	for _, count := range []int{0, 1, 20_000} {
		rows := []row{}
		for i := range count {
			rows = append(rows, row{Label: fmt.Sprintf("é%0100d", i), Nodes: int64(i - 5)})
			if i%3 > 0 {
				rows[i].Density = new(1 / float64(i))
			}
		}
		var out bytes.Buffer
		require.NoError(t, write(&out, table.Parquet, rows))
		got, err := parquetgo.Read[row](bytes.NewReader(out.Bytes()), int64(out.Len()))
		require.NoError(t, err)
		assert.Equal(t, rows, got)
	}
}

func TestAnIntegerColumnRefusesOtherSpellings(t *testing.T) {
	for id, fits := range map[string]bool{
		"0": true, "-12": true, "9223372036854775807": true,
		"007": false, "+7": false, "-0": false, "9223372036854775808": false, "x": false,
	} {
		w := table.NewWriter(io.Discard, table.Layout{Format: table.Parquet, Columns: columns[1:2]})
		w.Text([]byte(id))
		assert.Equal(t, fits, w.Close() == nil, id)
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestCloseReportsAFailedWrite(t *testing.T) {
	for _, format := range []table.Format{table.TSV, table.CSV, table.Parquet} {
		assert.ErrorIs(t, write(fullDisk{}, format, []row{{Label: "a"}}), errFull, format)
	}
}

func TestFormatOf(t *testing.T) {
	for name, want := range map[string]table.Format{
		"m.tsv": table.TSV, "m": table.TSV, "a.csv/m.txt": table.TSV,
		"m.CSV": table.CSV, "m.parquet": table.Parquet, "hdfs:///m.parquet/": table.Parquet,
	} {
		assert.Equal(t, want, table.FormatOf(name), name)
	}
}

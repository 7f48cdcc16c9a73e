package parquet

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The files are from github.com/apache/parquet-testing, and the answers from pyarrow and a plain union-find.
func TestTheParquetProjectsOwnFiles(t *testing.T) {
	dir := os.Getenv("HASHTOMIN_PARQUET")
	if dir == "" {
		t.Skip("set HASHTOMIN_PARQUET to the data directory of apache/parquet-testing")
	}
	w := newWorkplace(t)
	for _, c := range []struct {
		file, options              string
		nodes, components, largest int64
	}{
		{"alltypes_plain", "--source id --target bigint_col", 9, 2, 5},
		{"datapage_v2.snappy", "--source a --target b", 6, 2, 5},
		{"delta_byte_array", "--source c_first_name --target c_last_name", 1142, 232, 562},
		{"hadoop_lz4_compressed", "--source c0 --target c1", 4, 1, 4},
		{"datapage_v1-snappy-compressed-checksum", "--source a --target b", 128, 1, 128},
		{"list_columns", "--input-format groups --source int64_list", 4, 2, 3},
		{"nullable.impala", "--input-format groups --source int_array", 3, 1, 3},
	} {
		got := w.summarize(append(strings.Fields("components "+c.options), filepath.Join(dir, c.file+".parquet"))...)
		assert.Equal(t, []int64{c.nodes, c.components, c.largest}, []int64{got.Nodes, got.Components, got.Largest}, c.file)
	}
}

package find

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/input/dialect"
	"hashtomin/internal/storage"
)

func TestATableWithALogIsRefusedHoweverItIsNamed(t *testing.T) {
	root := t.TempDir()
	const hudiFile = "hudi/2026/01/5c0e1f2a-0_1-23-45_20260131120000123.parquet"
	for _, name := range []string{
		"lake/delta/_delta_log/0.json", "lake/delta/day=1/a.parquet", "lake/delta/Xy/a.parquet", "hudi/.hoodie/hoodie.properties", hudiFile,
		"iceberg/metadata/v1.metadata.json", "iceberg/data/day=1/a.parquet", "plain/metadata/a.parquet", "plain/data/a.parquet",
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(root, name), nil, 0o666))
	}
	for argument, kind := range map[string]string{
		"lake": "Delta", "lake/delta": "Delta", "lake/delta/day=1": "Delta", "lake/delta/*/*.parquet": "Delta", "lake/delta/day=1/a.parquet": "Delta",
		"hudi": "Hudi", "hudi/2026": "Hudi", "iceberg": "Iceberg", "iceberg/data": "Iceberg",
	} {
		_, err := Files(storage.Local{}, filepath.Join(root, argument))
		require.ErrorIs(t, err, dialect.ErrBad, argument)
		require.ErrorContains(t, err, kind+" table", argument)
	}
	for _, argument := range []string{"plain", "plain/data"} {
		_, err := Files(storage.Local{}, filepath.Join(root, argument))
		require.NoError(t, err)
	}
}

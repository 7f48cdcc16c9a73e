//go:build hadoop

package nightly

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage"
)

// hadoopOn runs one night on Hadoop, which takes about eight jobs. The next night reads its parts.
func hadoopOn(night int) func(day int) string {
	return func(day int) string {
		if day == night {
			return "--engine hadoop --reducers 2 --memory 64MiB"
		}
		return ""
	}
}

func TestThirtyDaysWithOneOnLocalJobRunner(t *testing.T) {
	// Without site files, Hadoop runs jobs in its client, on local files.
	t.Setenv("HADOOP_CONF_DIR", t.TempDir())
	require.NoError(t, os.WriteFile(filepath.Join(os.Getenv("HADOOP_CONF_DIR"), "core-site.xml"), []byte("<configuration/>"), 0o600))
	playMonth(newSite(t, storage.Local{}, t.TempDir()), jobs[0], hadoopOn(10))
}

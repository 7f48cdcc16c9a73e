//go:build hadoop && faults

package nightly

import (
	"crypto/rand"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage/mount"
)

func siteOnHDFS(t *testing.T) *site {
	files := mount.New(mount.Config{})
	t.Cleanup(files.Close)
	dir, err := files.Resolve("/tmp/hashtomin-nightly-"+rand.Text(), true)
	require.NoError(t, err)
	require.True(t, strings.HasPrefix(dir, "hdfs://"), `no cluster: run eval "$(./run.sh hadoop env)"`)
	require.NoError(t, files.MkdirAll(dir, 0o777))
	t.Cleanup(func() { assert.NoError(t, files.RemoveAll(dir)) })
	return newSite(t, files, dir)
}

func TestThirtyDaysWithSomeOnYARN(t *testing.T) {
	// On day 9 the thresholds are extended. On the other two, records are deleted.
	nights := map[string]int{"thresholds": 9, "records": 18, "hubs": 27}
	for _, j := range jobs {
		t.Run(j.name, func(t *testing.T) { playMonth(siteOnHDFS(t), j, hadoopOn(nights[j.name])) })
	}
}

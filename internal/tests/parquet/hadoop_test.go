//go:build hadoop

package parquet

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/step"
)

func TestTheSplinkRecipeOnYARN(t *testing.T) {
	for _, r := range newWorkplace(t).recipes() {
		w, dir := newWorkplace(t), "/tmp/hashtomin-parquet-"+rand.Text()
		defer w.run("hadoop", "fs", "-rm", "-r", "-f", dir)
		w.python("splink_job.py", r.linkType, r.save)
		w.python("regroup.py", "predictions.parquet")
		w.run("hadoop", "fs", "-put", w.dir, dir)

		for i, word := range r.command {
			if strings.HasSuffix(word, ".parquet") {
				r.command[i] = dir + "/" + word
			}
		}
		predictions, err := os.Stat(w.path("predictions.parquet"))
		require.NoError(t, err)
		split := fmt.Sprint("mapreduce.input.fileinputformat.split.maxsize=", predictions.Size()/2)
		summary := w.summarize(append(r.command, "--engine", "hadoop", "--reducers", "2", "-D", split, "--work-dir", dir+"/work")...)
		require.Greater(t, summary.Jobs[0].Counters[step.MapTasks], int64(1))

		w.run("hadoop", "fs", "-get", dir+"/clusters.parquet", ".")
		parts, err := filepath.Glob(w.path("clusters.parquet/part-*.parquet"))
		require.NoError(t, err)
		require.Len(t, parts, 2)
		w.python("same_clusters.py", strings.ReplaceAll(r.join, "clusters.parquet", "clusters.parquet/*.parquet"))
	}
}

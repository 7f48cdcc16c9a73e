//go:build python

package parquet

import "testing"

func TestFilesAreExchangedWithPyarrowDuckDBAndPolars(t *testing.T) {
	newWorkplace(t).exchange("pyarrow", "duckdb", "polars")
}

func TestTheSplinkRecipe(t *testing.T) {
	for _, r := range newWorkplace(t).recipes() {
		w := newWorkplace(t)
		w.python("splink_job.py", r.linkType, r.save)
		w.run(w.driver(), r.command...)
		w.python("same_clusters.py", r.join)
	}
}

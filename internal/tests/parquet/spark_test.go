//go:build faults

package parquet

import "testing"

// It needs a Python with bench/requirements.txt, which has Spark.
func TestFilesAreExchangedWithSpark(t *testing.T) { newWorkplace(t).exchange("spark") }

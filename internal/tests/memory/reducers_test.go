//go:build faults

package memory

import (
	"fmt"
	"testing"
)

// Every job writes 20,000 files, which takes too long for the routine checks.
func TestPeakWithManyReducers(t *testing.T) {
	var star []byte
	for leaf := range 500_000 {
		star = fmt.Appendf(star, "hub\t%d\n", leaf)
	}
	checkPeak(t, buildPrograms(t), "components --algorithm hash-to-min --reducers 20000", 8*mib, star)
}

//go:build hadoop && faults

package nightly

import "testing"

func TestThirtyDaysWithSomeOnYARN(t *testing.T) {
	// On day 9 the thresholds are extended. On the other two, records are deleted.
	nights := map[string]int{"thresholds": 9, "records": 18, "hubs": 27}
	for _, j := range jobs {
		t.Run(j.name, func(t *testing.T) { playMonth(siteOnHDFS(t), j, hadoopOn(nights[j.name])) })
	}
}

//go:build hadoop && faults

package main_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/tests/site"
)

// publishedOnS3 returns the lines of a finished result.
func publishedOnS3(t *testing.T, s3 *site.S3, dir string) (lines []string) {
	objects := s3.Objects(dir)
	require.Contains(t, objects, "_SUCCESS")
	for name, content := range objects {
		if !strings.HasPrefix(name, "_") {
			lines = slices.AppendSeq(lines, strings.Lines(content))
		}
	}
	slices.Sort(lines)
	return lines
}

func TestS3AHoldsInputWorkAndOutput(t *testing.T) {
	s, s3 := onYARNSite(t), site.StartS3(t)
	// Hadoop wrote these three, each a path from 0 to 400. They come too late to be sampled.
	for _, name := range []string{"path.snappy", "path.lz4", "path.deflate"} {
		stored, err := os.ReadFile("../internal/input/testdata/hadoop/" + name)
		require.NoError(t, err)
		s3.Put("in/day=9/"+name, string(stored))
	}
	var want []string
	for i := range 401 {
		want = append(want, fmt.Sprintf("%d\t0\n", i))
	}
	for i := range 20 {
		s3.Put(fmt.Sprintf("in/day=%d/part-%05d.csv", i%3, i), fmt.Sprintf("src,dst\na%d,b%[1]d\n", i))
		want = append(want, fmt.Sprintf("a%d\ta%[1]d\n", i), fmt.Sprintf("b%d\ta%[1]d\n", i))
	}
	s3.Put("in/other/part-00000.csv", "src,dst\nnot,matched\n")
	slices.Sort(want)

	run := s.start("--reducers", "2", "--work-dir", site.S3Root+"/work", "--output", site.S3Root+"/out", site.S3Root+"/in/day=*")
	run.ends(0)
	t.Logf("%d hadoop calls", strings.Count("\n"+run.stderr(), "\n+ "))
	assert.Equal(t, want, publishedOnS3(t, s3, "out"))
	assert.Empty(t, s3.Objects("work"))
}

func TestS3AHoldsALargeInputAndTheOutputOfWorkOnHDFS(t *testing.T) {
	s, s3 := onYARNSite(t), site.StartS3(t)
	edges := outputOfCommand(t, s.driver("generate", "random", "--nodes", "200000", "--edges", "3000000"))

	run := s.start("--reducers", "2", "-D", "mapreduce.job.maps=3", "--output", site.S3Root+"/out", s3.Put("edges.tsv", edges))
	run.ends(0)
	t.Logf("%d hadoop calls; %d bytes served of an input of %d", strings.Count("\n"+run.stderr(), "\n+ "), s3.Served.Load(), len(edges))
	assert.EqualValues(t, 3, run.stats().Jobs[0].Counters[step.MapTasks])
	assert.EqualValues(t, 3000000, run.stats().Edges)
	assert.True(t, slices.Equal(s.localLines(s.put("edges.tsv", edges)), publishedOnS3(t, s3, "out")))
}

func TestS3AFileThatWasNotSampledIsRefusedByItsTask(t *testing.T) {
	s, s3 := onYARNSite(t), site.StartS3(t)
	for i := range 20 {
		s3.Put(fmt.Sprintf("in/edges-%02d.tsv", i), "1\t2\n")
	}
	stray := s3.Put("in/notes.xlsx", "PK\x03\x04")
	assert.Contains(t, s.start(site.S3Root+"/in").ends(2), stray+": this is a zip archive")
}

//go:build hadoop

package hadoop

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/mapreduce/engine/binaries"
	"hashtomin/internal/mapreduce/task/tasktest"
	"hashtomin/internal/storage"
	"hashtomin/internal/storage/mount"
	"hashtomin/internal/storage/shell"
)

// newRig runs the toy steps on the Hadoop that the environment names.
func newRig(t *testing.T, options ...string) tasktest.Rig {
	e := &Engine{files: mount.New(mount.Config{})}
	t.Cleanup(e.files.Close)
	var err error
	e.hadoop, err = shell.FindHadoop("")
	require.NoError(t, err)
	e.jar, err = FindStreamingJar("", e.hadoop)
	require.NoError(t, err)
	e.user, err = userProperties(options, "")
	require.NoError(t, err)
	mapper, reducer := tasktest.Binaries(t)
	e.tasks = binaries.Pair{Mapper: mapper, Reducer: reducer}
	dir, err := e.files.Resolve("/tmp/.hashtomin test é%20-"+rand.Text(), true)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, e.files.RemoveAll(dir)) })
	return tasktest.Rig{Engine: e, Files: e.files, Dir: dir}
}

// A site that has changed every default it can.
var hostileSite = properties{
	"mapreduce.output.fileoutputformat.compress":       "true",
	"mapreduce.fileoutputcommitter.marksuccessfuljobs": "false",
	"mapreduce.input.linerecordreader.line.maxlength":  "5",
	"mapreduce.job.output.key.comparator.class":        "org.apache.hadoop.mapred.lib.KeyFieldBasedComparator",
	"mapreduce.job.output.group.comparator.class":      "org.apache.hadoop.mapred.lib.KeyFieldBasedComparator",
	"mapreduce.partition.keycomparator.options":        "-k1,1nr",
	"mapreduce.map.output.key.field.separator":         ",",
	"num.key.fields.for.partition":                     "2",
	"stream.map.input.field.separator":                 ",",
	"stream.map.input.ignoreKey":                       "false",
	"stream.non.zero.exit.is.failure":                  "false",
	"mapreduce.reduce.failures.maxpercent":             "100",
	"mapreduce.task.io.sort.mb":                        "2000",
	"mapreduce.job.reduces":                            "7",
}

// onLocalRunner points Hadoop at a site with no cluster, a silent log and the given settings.
func onLocalRunner(t *testing.T, site properties) {
	text := "<configuration>"
	for name, value := range site {
		text += fmt.Sprintf("<property><name>%s</name><value>%s</value></property>", name, value)
	}
	conf := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(conf, "mapred-site.xml"), []byte(text+"</configuration>"), 0o644))
	require.NoError(t, os.WriteFile(filepath.Join(conf, "log4j.properties"), []byte("log4j.rootLogger=OFF\n"), 0o644))
	t.Setenv("HADOOP_CONF_DIR", conf)
}

func TestLocalRunnerAtAHostileSite(t *testing.T) {
	onLocalRunner(t, hostileSite)
	rig := newRig(t)
	require.True(t, storage.IsLocal(rig.Dir))
	t.Run("shuffle", rig.CheckShuffle)
	t.Run("refusal", rig.CheckRefusal)
	t.Run("no input", func(t *testing.T) { rig.CheckEdges(t, rig.Dir) })
	t.Run("names", func(t *testing.T) {
		rig.CheckEdges(t, rig.Dir, "a.tsv", "a,b", "a*", "[a]", "{a}", `a\b`, "12:00", "_a", ".a", "a b ", "a%2Fb", "a#b+c", "é", "ü", "a\nb", "$a'\"")
	})
	t.Run("failure", func(t *testing.T) {
		err := rig.Engine.Run(t.Context(), rig.Job(t, tasktest.Fail, 1, "a\tb\n"))
		assert.ErrorContains(t, err, "failed: reducer: fail: the disk is on fire")
	})
}

func TestMoreInputsThanACommandLineTakes(t *testing.T) {
	onLocalRunner(t, properties{"mapreduce.local.map.tasks.maximum": "2"})
	rig := newRig(t, sortProperty+"=1")
	job := rig.Job(t, tasktest.Sort, 1)
	for i := range mostInputOptions + 1 {
		job.Parts = append(job.Parts, rig.Put(t, storage.Join(rig.Dir, fmt.Sprint("job <&> ", i), "part-00000"), "a\tb\n"))
	}
	parts, _ := rig.Run(t, job)
	assert.Len(t, parts[0], len(job.Parts))
}

func newYARNRig(t *testing.T, options ...string) tasktest.Rig {
	rig := newRig(t, options...)
	require.True(t, strings.HasPrefix(rig.Dir, "hdfs://"), `no cluster: run eval "$(./run.sh hadoop env)"`)
	return rig
}

func TestShuffleOnYARN(t *testing.T) {
	rig := newYARNRig(t)
	rig.CheckShuffle(t)
}

func TestNamesOnYARN(t *testing.T) {
	rig := newYARNRig(t)
	rig.CheckEdges(t, rig.Dir, "données 100%.tsv")
}

func TestFailureOnYARNGivesTheTasksWordsAndAnAddress(t *testing.T) {
	rig := newYARNRig(t, "mapreduce.reduce.maxattempts=1")
	err := rig.Engine.Run(t.Context(), rig.Job(t, tasktest.Fail, 1, "a\tb\n"))
	assert.Regexp(t, `^job_\d+_\d+ failed: reducer: fail: the disk is on fire; see http://\S+$`, err)
}

func TestUnknownQueueOnYARN(t *testing.T) {
	rig := newYARNRig(t, queueProperty+"=nowhere")
	err := rig.Engine.Run(t.Context(), rig.Job(t, tasktest.Sort, 1, "a\tb\n"))
	assert.Regexp(t, `^the job was not submitted: .*queue.*nowhere`, err)
}

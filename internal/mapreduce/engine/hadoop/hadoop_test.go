package hadoop

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/mapreduce/task/tasktest"
	"hashtomin/internal/storage"
)

func TestMain(m *testing.M) { tasktest.Main(m) }

func settingsFor(t *testing.T, job engine.Job, options ...string) properties {
	user, err := userProperties(options, "etl")
	require.NoError(t, err)
	job.Name, job.Step, job.Dir = "002-sort", tasktest.Sort, "hdfs://nn/work/002-sort"
	return (&Engine{client: client{user: user}}).settings(job)
}

func TestContainerHoldsHeapAndTask(t *testing.T) {
	job := engine.Job{Params: step.Params{Memory: 2 << 30, Reducers: 1}}
	assert.Subset(t, settingsFor(t, job), properties{
		"mapreduce.map.java.opts": "-Xmx384m", "mapreduce.map.memory.mb": "2688",
		"mapreduce.reduce.java.opts": "-Xmx512m", "mapreduce.reduce.memory.mb": "2816",
	})
	assert.Subset(t, settingsFor(t, job, "io.sort.mb=1024", "mapreduce.reduce.memory.mb=8192"), properties{
		"mapreduce.map.java.opts": "-Xmx1280m", "mapreduce.map.memory.mb": "3584", "mapreduce.reduce.memory.mb": "8192",
	})
}

func TestContainersGrowToFitALimitOnAddresses(t *testing.T) {
	assert.EqualValues(t, 4096, (&Engine{addressLimit: true}).containerSize(512, 1024))
}

func TestSplitsFollowTheData(t *testing.T) {
	for size, want := range map[int64]string{1 << 10: "16777216", 320 << 20: "33554433", 1 << 40: "268435456"} {
		job := engine.Job{Params: step.Params{Reducers: 10}, Parts: []storage.Entry{{Size: size}}}
		assert.Equal(t, want, settingsFor(t, job)["mapreduce.input.fileinputformat.split.maxsize"])
	}
}

func TestUsersNameAndQueueAreKept(t *testing.T) {
	p := settingsFor(t, engine.Job{Params: step.Params{Reducers: 1}}, "mapred.job.name=nightly = run")
	assert.Regexp(t, `^hashtomin-[0-9a-f]{10} 002-sort nightly = run$`, p[nameProperty])
	assert.Equal(t, "etl", p[queueProperty])
}

func TestPropertiesThatWouldBreakTheResultAreRefused(t *testing.T) {
	for option, want := range map[string]string{
		"mapreduce.job.reduces=4":                          "--reducers",
		"mapred.reduce.tasks=4":                            "--reducers",
		"mapreduce.output.fileoutputformat.compress=true":  "leave it out",
		"mapred.output.compress=true":                      "leave it out",
		" stream.num.map.output.key.fields =2":             "leave it out",
		"mapreduce.partition.keypartitioner.options=-k1,2": "leave it out",
		"textinputformat.record.delimiter=;":               "leave it out",
		"mapreduce.map.failures.maxpercent=5":              "leave it out",
		"mapreduce.task.io.sort.mb=1g":                     "megabytes",
		"mapreduce.job.priority":                           "key=value",
		"=1":                                               "key=value",
	} {
		_, err := userProperties([]string{option}, "")
		assert.ErrorContains(t, err, want, option)
	}
	_, err := userProperties([]string{"mapreduce.output.fileoutputformat.compress=false", "mapreduce.task.timeout=0"}, "")
	assert.NoError(t, err)
}

func TestOnlyUnfitFilesAreCopied(t *testing.T) {
	edges := filepath.Join(t.TempDir(), "edges")
	require.NoError(t, os.WriteFile(edges, []byte("1 2\n"), 0o644))
	plain, err := input.Detect(storage.Local{}, []storage.Entry{{Location: edges, Size: 4}}, input.Options{})
	require.NoError(t, err)
	var files []input.File
	for _, location := range []string{
		"hdfs://nn/_in/a b.tsv", "s3a://bucket/é", "/home/a.tsv",
		"hdfs://nn/_in/a b.tsv", "hdfs://other/ü", "hdfs://nn/a,b/c", "hdfs://nn/_c", "hdfs://nn/\xff", "hdfs://nn/plain.gz",
	} {
		files = append(files, input.File{Location: location, Dialect: plain[0].Dialect})
	}
	assert.Equal(t, []int{2, 3, 4, 5, 6, 7, 8}, unfitFiles(files, false))
	assert.Equal(t, []int{3, 4, 5, 6, 7, 8}, unfitFiles(files, true))
	assert.ErrorContains(t, checkWorkDir("hdfs://nn:8020/run[1]"), "--work-dir")
}

func TestTaskPlatform(t *testing.T) {
	for text, want := range map[string]string{"arm64": "linux/arm64", "x86_64": "linux/amd64", "darwin/arm64": "darwin/arm64"} {
		platform, err := TaskPlatform(text)
		require.NoError(t, err)
		assert.Equal(t, want, platform.String())
	}
	for _, text := range []string{"windows/amd64", "linux/", "linux/../x"} {
		_, err := TaskPlatform(text)
		assert.ErrorContains(t, err, "--task-arch")
	}
}

func TestStreamingJarIsFoundFromALinkToTheCommand(t *testing.T) {
	for hadoop, jar := range map[string]string{
		"hadoop/bin/hadoop":     "hadoop/share/hadoop/tools/lib/hadoop-streaming-3.4.1.jar",
		"lib/hadoop/bin/hadoop": "lib/hadoop-mapreduce/hadoop-streaming.jar",
		"CDH/bin/hadoop":        "CDH/lib/hadoop-mapreduce/hadoop-streaming.jar",
	} {
		root, err := filepath.EvalSymlinks(t.TempDir())
		require.NoError(t, err)
		for _, name := range []string{hadoop, jar, strings.TrimSuffix(jar, ".jar") + "-sources.jar"} {
			require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o777))
			require.NoError(t, os.WriteFile(filepath.Join(root, name), nil, 0o755))
		}
		require.NoError(t, os.Symlink(hadoop, filepath.Join(root, "link")))
		found, err := FindStreamingJar("", filepath.Join(root, "link"))
		require.NoError(t, err)
		assert.Equal(t, filepath.Join(root, jar), found)
	}
	_, err := FindStreamingJar("absent.jar", "")
	assert.ErrorContains(t, err, "--streaming-jar")
}

package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/run/workdir"
	"hashtomin/internal/storage"
)

func filesUnder(t *testing.T, dir string) (names []string) {
	require.NoError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		names = append(names, path)
		return err
	}))
	return names[1:]
}

func TestNothingOfTheUsersIsReplacedOrDeleted(t *testing.T) {
	scratch, links := t.TempDir(), t.TempDir()
	t.Setenv("TMPDIR", scratch)
	converse(t, map[string]string{
		"in/e.tsv": "1\t2\n", "old.tsv": "old", "spark/part-00000": "theirs", "spark/_SUCCESS": "", "busy/hashtomin-work/notes": "mine",
	}, nil)
	before := filesUnder(t, ".")
	require.NoError(t, os.Link("in/e.tsv", links+"/hard"))
	here, _ := os.Getwd()
	require.NoError(t, os.Symlink(here+"/in", links+"/soft"))

	converseHere(t, []exchange{
		{command: "components in -o old.tsv", status: 2, stderr: "add --overwrite"},
		{command: "components in --overwrite -o in/e.tsv", status: 2, stderr: "the run needs"},
		{command: "components in/e.tsv --overwrite -o in", status: 2, stderr: "the run needs"},
		{command: "components in --overwrite -o .", status: 2, stderr: "the run needs"},
		{command: "components in --overwrite -o " + links + "/hard", status: 2, stderr: "the run needs"},
		{command: "components in --overwrite -o " + links + "/soft/e.tsv", status: 2, stderr: "the run needs"},
		{command: "components in --overwrite -o spark", status: 2, stderr: "more than a result of ours"},
		{command: "components in --stats in/e.tsv", status: 2, stderr: "the run needs"},
		{command: "components in --stats same -o same", status: 2, stderr: "the run needs"},
		{command: "components in -o old.tsv/labels", status: 2, stderr: "not a directory"},
		{command: "components in --work-dir in", status: 2, stderr: "one inside the other"},
		{command: "components busy/hashtomin-work/notes --work-dir busy", status: 2, stderr: "one inside the other"},
		{command: "components in --work-dir busy", status: 2, stderr: "notes, which is not ours"},
		{command: "components in --work-dir old.tsv", status: 2, stderr: "not a directory"},
		{command: "components in --work-dir w -o w/hashtomin-work/labels", status: 2, stderr: "which is deleted"},
		{command: "components in --work-dir w -o w", status: 2, stderr: "the run needs"},

		{command: "components in --work-dir spark -o /dev/null"},
		{command: "components in --work-dir new -o /dev/null"},
		{command: "components - --work-dir .", stdin: "source,target\n1,2\n3,4,5\n", status: 2},
		{command: "components in -o old.tsv --overwrite"},
	})
	assert.Equal(t, before, filesUnder(t, "."))
	assert.Empty(t, filesUnder(t, scratch))
	assert.Equal(t, "1\t2\n", contentOf(t, "in/e.tsv"))
	assert.Equal(t, "1\t1\n2\t1\n", contentOf(t, "old.tsv"))
}

func TestResumingIsRefusedByName(t *testing.T) {
	const run = "components path.tsv --algorithm hash-to-min --work-dir w -o labels.tsv "
	converse(t, map[string]string{"path.tsv": outputOf(t, "generate", "path", "--nodes", "64"), "other.tsv": "1\t2\n"}, []exchange{
		{command: run + "--max-rounds 2", status: 1, stderr: "--resume --work-dir"},
		{command: run, status: 2, stderr: "add --resume"},
		{command: run + "--resume --seed 1", status: 2, stderr: `--seed was "0" and is now "1"`},
		{command: run + "--resume --null NA", status: 2, stderr: "--null was"},
		{command: run + "--resume other.tsv", status: 2, stderr: "did not read"},
	})
	assert.NoFileExists(t, "labels.tsv")
	info, err := os.Stat("w/hashtomin-work")
	require.NoError(t, err)
	assert.EqualValues(t, 0o700, info.Mode().Perm())

	manifest := contentOf(t, "w/hashtomin-work/run.json")
	require.NoError(t, os.WriteFile("w/hashtomin-work/run.json", []byte(`{"format": 99, "options": []}`), 0o600))
	converseHere(t, []exchange{{command: run + "--resume", status: 2, stderr: "format version 99"}})
	require.NoError(t, os.WriteFile("w/hashtomin-work/run.json", []byte(manifest), 0o600))

	converseHere(t, []exchange{
		{command: run + "--resume --keep-work", stderr: "job 003-hash-to-min: done before"},
		{command: "verify path.tsv --result labels.tsv"},
	})
	require.NoError(t, os.WriteFile("path.tsv", []byte("1\t2\n"), 0o600))
	converseHere(t, []exchange{{command: run + "--resume", status: 2, stderr: "path.tsv has changed"}})
}

func TestASecondDriverIsRefused(t *testing.T) {
	dir := t.TempDir()
	first, err := workdir.Open(storage.Local{}, dir, workdir.Manifest{}, false)
	require.NoError(t, err)
	defer first.Close()
	converse(t, map[string]string{"e.tsv": "1\t2\n"}, []exchange{
		{command: "components e.tsv --resume --work-dir " + dir, status: 2, stderr: "another driver is running"},
	})
}

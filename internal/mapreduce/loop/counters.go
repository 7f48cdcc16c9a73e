package loop

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"golang.org/x/sync/errgroup"

	"hashtomin/internal/mapreduce/engine"
	"hashtomin/internal/mapreduce/step"
	"hashtomin/internal/storage"
)

const (
	counterFileName = "counters.json"
	// counterFormat also covers the records in a job's parts.
	counterFormat = 1

	firstTail, longestTail = 4 << 10, 16 << 20
	partsAtOnce            = 8
	// partsInMemory bounds the counters that wait to be added, whatever the number of reducers.
	partsInMemory = 128
)

// errMisread means that a job did not get the records that were written for it.
var errMisread = errors.New("its input was damaged")

// counterFile is what makes a job count as done.
type counterFile struct {
	Format   int            `json:"format"`
	Job      string         `json:"job"`
	Seconds  float64        `json:"seconds"`
	Parts    []part         `json:"parts"`
	Counters *step.Counters `json:"counters"`
}

// part describes a reducer's file: Data bytes of records, then its counters.
type part struct {
	Size int64 `json:"size"`
	Data int64 `json:"data"`
}

func (c *counterFile) commit(files storage.FS, dir string) error {
	text, err := json.MarshalIndent(c, "", "  ")
	if err != nil {
		return err
	}
	return storage.Commit(files, storage.Join(dir, counterFileName), append(text, '\n'))
}

func (j *job) load(files storage.FS) error {
	location := storage.Join(j.dir, counterFileName)
	text, err := storage.ReadFile(files, location)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(text, &j.counterFile); err != nil || j.Counters == nil {
		return fmt.Errorf("%s is damaged; delete the work directory and run again", location)
	}
	if j.Format != counterFormat {
		return fmt.Errorf("%s has format version %d, and this release reads version %d", location, j.Format, counterFormat)
	}
	return nil
}

// collect adds up the counters that end a job's parts.
func collect(files storage.FS, task engine.Job) (*counterFile, error) {
	sizes, err := sizesIn(files, task.Output())
	if err != nil {
		return nil, err
	}
	c := &counterFile{Format: counterFormat, Job: task.Name, Parts: make([]part, task.Params.Reducers), Counters: &step.Counters{}}
	for first := 0; first < len(c.Parts); first += partsInMemory {
		if err := c.addParts(files, task, sizes, first); err != nil {
			return nil, err
		}
	}
	if _, found := sizes[engine.PartName(len(c.Parts))]; found {
		return nil, fmt.Errorf("it ran with more than the %d reducers that were asked for", len(c.Parts))
	}
	return c, nil
}

// addParts reads the counters of some parts side by side, and adds them in order.
func (c *counterFile) addParts(files storage.FS, task engine.Job, sizes map[string]int64, first int) error {
	taskCounters := make([]step.Counters, min(partsInMemory, len(c.Parts)-first))
	var group errgroup.Group
	group.SetLimit(partsAtOnce)
	for i := range taskCounters {
		group.Go(func() (err error) {
			name := engine.PartName(first + i)
			location := storage.Join(task.Output(), name)
			size, found := sizes[name]
			if !found {
				return fmt.Errorf("%s is missing", location)
			}
			c.Parts[first+i], err = readCounters(files, location, size, &taskCounters[i])
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i := range taskCounters {
		c.Counters.Merge(&taskCounters[i])
	}
	return nil
}

func sizesIn(files storage.FS, dir string) (map[string]int64, error) {
	entries, err := files.List(dir)
	sizes := map[string]int64{}
	for _, entry := range entries {
		sizes[storage.Base(entry.Location)] = entry.Size
	}
	return sizes, err
}

// readCounters accepts an empty part: Hadoop drops the output of a reducer that
// got no records. If it should have had some, the audit fails.
func readCounters(files storage.FS, location string, size int64, counters *step.Counters) (part, error) {
	if size == 0 {
		return part{}, nil
	}
	line, err := lastLine(files, location, size)
	if err != nil {
		return part{}, err
	}
	record, whole := bytes.CutSuffix(line, []byte{'\n'})
	if !whole || !bytes.HasPrefix(record, []byte(step.CountersPrefix)) || counters.MergeRecord(record) != nil {
		return part{}, fmt.Errorf("%s is cut short: it does not end with its counters", location)
	}
	p := part{Size: size, Data: size - int64(len(line))}
	if written := counters.Sums[step.OutputBytes]; written != p.Data && counters.Refusal == nil {
		return p, fmt.Errorf("%s holds %d bytes of records, but its task wrote %d", location, p.Data, written)
	}
	return p, nil
}

func lastLine(files storage.FS, location string, size int64) ([]byte, error) {
	for length := int64(firstTail); ; length *= 16 {
		tail, err := files.Tail(location, length)
		if err != nil {
			return nil, err
		}
		if start := bytes.LastIndexByte(tail[:max(0, len(tail)-1)], '\n'); start >= 0 || length >= min(size, longestTail) {
			return tail[start+1:], nil
		}
	}
}

// audit checks that no record was lost or doubled on its way through the job.
func (c *counterFile) audit(reads []*job) error {
	if c.Counters.Refusal != nil {
		return c.Counters.Refusal
	}
	sums := c.Counters.Sums
	if sums[step.MapTasks] == 0 {
		return errors.New("no mapper's counters arrived")
	}
	var written int64
	for _, earlier := range reads {
		written += earlier.Counters.Sums[step.OutputRecords]
	}
	if read := sums[step.MapInputRecords]; read != written {
		return fmt.Errorf("%w: it read %d records of %d", errMisread, read, written)
	}
	if sent, received := sums[step.ShuffleRecords], sums[step.ReducerRecords]; sent != received {
		return fmt.Errorf("its mappers sent %d records, but its reducers received %d", sent, received)
	}
	return nil
}

package pipe

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"math"
	"os"
	"strconv"

	"hashtomin/internal/storage"
	"hashtomin/streaming"
)

// mapAll runs a mapper for each file of edges, or else one for all the parts.
func (r *run) mapAll(ctx context.Context) (err error) {
	shuffle := make([]*bufio.Writer, r.job.Params.Reducers)
	for partition := range shuffle {
		file, createErr := os.Create(r.shuffleFile(partition))
		if createErr != nil {
			return createErr
		}
		shuffle[partition] = bufio.NewWriterSize(file, 32<<10)
		defer func() { err = cmp.Or(err, shuffle[partition].Flush(), file.Close()) }()
	}
	for i, file := range r.job.Files {
		if err := r.mapOne(ctx, shuffle, []string{file.Location}, "--file", strconv.Itoa(i)); err != nil {
			return err
		}
		r.progress(0.5 * float64(i+1) / float64(len(r.job.Files)))
	}
	if len(r.job.Files) > 0 {
		return nil
	}
	var parts []string
	for _, part := range r.job.Parts {
		parts = append(parts, part.Location)
	}
	return r.mapOne(ctx, shuffle, parts)
}

func (r *run) mapOne(ctx context.Context, shuffle []*bufio.Writer, locations []string, args ...string) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	in := &concatenation{files: r.config.Files, rest: locations}
	defer in.close()
	mapper := r.taskCommand(ctx, r.tasks.Mapper, args...)
	mapper.Stdin = in
	records, err := mapper.StdoutPipe()
	if err != nil {
		return err
	}
	if err := mapper.start(); err != nil {
		return err
	}
	if err = deal(records, shuffle); err != nil {
		stop()
	}
	exit := mapper.wait()
	return cmp.Or(in.err, err, exit)
}

// deal hands each record to its reducer's file.
func deal(records io.Reader, shuffle []*bufio.Writer) error {
	if len(shuffle) == 1 {
		_, err := io.Copy(shuffle[0], records)
		return err
	}
	in := bufio.NewScanner(records)
	in.Buffer(make([]byte, 64<<10), math.MaxInt)
	for in.Scan() {
		key, _ := streaming.Record(in.Bytes()).Cut()
		out := shuffle[streaming.Partition(key, len(shuffle))]
		_, _ = out.Write(in.Bytes()) // An error sticks.
		if err := out.WriteByte('\n'); err != nil {
			return err
		}
	}
	return in.Err()
}

// concatenation reads files one after another. It keeps its error, which to the
// mapper looks like the end of the input.
type concatenation struct {
	files   storage.FS
	rest    []string
	current io.ReadCloser
	err     error
}

func (c *concatenation) Read(p []byte) (n int, err error) {
	if c.current == nil {
		if len(c.rest) == 0 {
			return 0, io.EOF
		}
		next, err := c.files.Open(c.rest[0])
		if c.err = err; err != nil {
			return 0, err
		}
		c.current, c.rest = next, c.rest[1:]
	}
	if n, err = c.current.Read(p); err == io.EOF {
		c.close()
		return n, nil
	}
	c.err = err
	return n, err
}

func (c *concatenation) close() {
	if c.current != nil {
		_ = c.current.Close() // It was only read.
		c.current = nil
	}
}

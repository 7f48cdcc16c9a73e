package hadoop

import (
	"context"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/sync/errgroup"

	"hashtomin/internal/input"
	"hashtomin/internal/mapreduce/task"
	"hashtomin/internal/storage"
)

const parallelCopies = 4

// Stage copies into dir the files that tasks could not read where they are,
// or as they are. If dir is on this machine, so are the tasks.
func (e *Engine) Stage(ctx context.Context, files []input.File, dir string) ([]input.File, error) {
	if err := checkWorkDir(dir); err != nil {
		return nil, err
	}
	unfit := unfitFiles(files, storage.IsLocal(dir))
	if len(unfit) == 0 {
		return files, nil
	}
	if err := e.files.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	staged := slices.Clone(files)
	copies, ctx := errgroup.WithContext(ctx)
	copies.SetLimit(parallelCopies)
	for _, i := range unfit {
		copies.Go(func() (err error) {
			staged[i], err = e.copy(ctx, files[i], storage.Join(dir, fmt.Sprintf("input-%05d", i)))
			return err
		})
	}
	return staged, copies.Wait()
}

func unfitFiles(files []input.File, tasksAreLocal bool) (indexes []int) {
	taken := map[string]bool{}
	for i, file := range files {
		name, base := task.SplitName(file.Location), storage.Base(file.Location)
		outOfReach := storage.IsLocal(file.Location) && !tasksAreLocal
		hidden := strings.HasPrefix(base, "_") || strings.HasPrefix(base, ".")
		if outOfReach || hidden || taken[name] || !plainToHadoop(file.Location) || file.NeedsConversion() {
			indexes = append(indexes, i)
		} else {
			taken[name] = true
		}
	}
	return indexes
}

// special holds what Hadoop takes for a list, a pattern, a scheme or quoting.
const special = `,*?[]{}\:"`

func plainToHadoop(location string) bool {
	_, filePath := storage.Split(location)
	return utf8.ValidString(filePath) && !strings.ContainsAny(filePath, special) &&
		!strings.ContainsFunc(filePath, unicode.IsControl) && strings.TrimSpace(filePath) == filePath
}

func checkWorkDir(dir string) error {
	if !plainToHadoop(dir) {
		return fmt.Errorf("%q: Hadoop cannot work under a name with a control character or any of %s; choose another --work-dir", dir, special)
	}
	return nil
}

// Hadoop picks a codec by the extension.
var plainExtension = regexp.MustCompile(`^\.\w+$`)

func (e *Engine) copy(ctx context.Context, file input.File, location string) (staged input.File, err error) {
	if err := ctx.Err(); err != nil {
		return file, err
	}
	convert := file.NeedsConversion()
	if extension := path.Ext(file.Location); !convert && plainExtension.MatchString(extension) {
		location += extension
	}
	staged = file
	out := &meter{ctx: ctx}
	err = storage.Write(e.files, location, func(w io.Writer) (err error) {
		out.Writer = w
		if convert {
			staged, err = input.Convert(ctx, e.files, file, out)
			return err
		}
		in, err := e.files.Open(file.Location)
		if err != nil {
			return err
		}
		defer in.Close()
		_, err = io.Copy(out, in)
		return err
	})
	staged.Location, staged.Size = location, out.size
	return staged, err
}

// meter counts the bytes of a copy, and ends it with its context.
type meter struct {
	io.Writer
	ctx  context.Context
	size int64
}

func (m *meter) Write(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	m.size += int64(len(p))
	return m.Writer.Write(p)
}

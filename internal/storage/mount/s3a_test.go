//go:build hadoop && faults

package mount_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/storage"
	"hashtomin/internal/storage/mount"
	"hashtomin/internal/tests/site"
)

func TestS3AConforms(t *testing.T) {
	site.StartS3(t)
	conform(t, connect(t, mount.Config{}), site.S3Root+"/conformance")
}

func TestS3ASendsNothingThatLiesBeforeAnOffset(t *testing.T) {
	s3, data := site.StartS3(t), noise(40<<20)
	file := storage.Entry{Location: s3.Put("city=北京/a b%20[1]", string(data)), Size: int64(len(data))}
	const offset = 39<<20 + 1
	r, err := storage.OpenAt(connect(t, mount.Config{}), file, offset)
	require.NoError(t, err)
	defer r.Close()
	rest, err := io.ReadAll(r)
	require.NoError(t, err)
	assert.True(t, bytes.Equal(data[offset:], rest))
	assert.Less(t, s3.Served.Load(), int64(2<<20))
}

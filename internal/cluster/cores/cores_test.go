package cores

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"hashtomin/internal/graph/node"
	"hashtomin/internal/mapreduce/step"
)

var roomy = step.Place{Budget: 1 << 20}

func hashed(id string) string { return string(node.AppendHashed(nil, []byte(id), 0)) }

// finishedIn decomposes a set of nodes from the path a-b-c-d-e, and returns each
// finished node with its label.
func finishedIn(t *testing.T, members string, weights [4]float64, rule step.Rule) (finished []string) {
	const ids = "abcde"
	var lines []string
	add := func(u, fields string) {
		if strings.Contains(members, u) {
			lines = append(lines, hashed("a")+"\tm\t"+hashed(u)+"\t"+fields)
		}
	}
	for i, weight := range weights {
		v, u := ids[i:i+1], ids[i+1:i+2]
		rank := string(node.AppendRank(nil, weight, []byte("_"+v), []byte("_"+u)))
		add(v, rank+"\t"+hashed(u))
		add(u, rank+"\t"+hashed(v))
	}
	for _, u := range ids {
		add(string(u), string(noCutoff))
	}
	slices.Sort(lines)
	var out strings.Builder
	grow := growthStep(strategy{keep: func(*set) {}})
	_, err := grow.ReduceRecords(step.Params{Rule: rule}, roomy, strings.NewReader(strings.Join(lines, "\n")), &out)
	require.NoError(t, err)
	for record := range strings.Lines(out.String()) {
		fields := strings.Split(record, "\t")
		finished = append(finished, fields[0][node.HashLength+1:]+fields[2][1:])
	}
	slices.Sort(finished)
	return finished
}

func TestWhichCoresAreFinished(t *testing.T) {
	for name, c := range map[string]struct {
		members string
		weights [4]float64
		rule    step.Rule
		want    []string
	}{
		"no edge leaves":                {"abcde", [4]float64{1, 2, 3, 4}, step.Rule{MaxSize: 9}, []string{"aa", "ba", "ca", "da", "ea"}},
		"it may yet merge":              {"ab", [4]float64{1, 2, 3, 4}, step.Rule{MaxSize: 3}, nil},
		"even one more is too many":     {"ab", [4]float64{1, 2, 3, 4}, step.Rule{MaxSize: 2}, []string{"aa", "ba"}},
		"b is closer to a node outside": {"ab", [4]float64{2, 1, 3, 4}, step.Rule{MaxSize: 3}, nil},
		"a lower bound is enough":       {"ab", [4]float64{2, 1, 3, 4}, step.Rule{MaxSize: 2}, []string{"aa"}},
		"it merged too far":             {"abcd", [4]float64{1, 3, 2, 4}, step.Rule{MaxSize: 3}, []string{"aa", "ba", "cc", "dc"}},
		"the set is not connected":      {"abde", [4]float64{1, 3, 4, 2}, step.Rule{StopSize: 2}, []string{"aa", "ba", "dd", "ed"}},
	} {
		assert.Equal(t, c.want, finishedIn(t, c.members, c.weights, c.rule), name)
	}
}

func TestStepsRefuseForeignRecords(t *testing.T) {
	v := hashed("v")
	for _, s := range slices.Concat(HashToMin.Steps, HashToAll.Steps) {
		for _, record := range []string{"1\t2", "1", v + "\tz\t" + v} {
			if !s.ReadsEdges {
				_, err := s.MapRecords(step.Params{}, roomy, strings.NewReader(record), io.Discard)
				assert.ErrorIs(t, err, step.ErrForeign, "mapper %s on %q", s.Name, record)
			}
		}
		for _, record := range []string{"1\t2", v, v + "\tc\tshort", v + "\tm\t" + v + "\tshort", v + "\th\t" + v, "1\tc\t~"} {
			_, err := s.ReduceRecords(step.Params{}, roomy, strings.NewReader(record), io.Discard)
			assert.ErrorIs(t, err, step.ErrForeign, "reducer %s on %q", s.Name, record)
		}
	}
}

func TestExportRefusesOpenNodes(t *testing.T) {
	v := hashed("v")
	_, err := export.MapRecords(step.Params{}, roomy, strings.NewReader(v+"\tm\t"+v+"\t~"), io.Discard)
	assert.ErrorIs(t, err, step.ErrForeign)
}

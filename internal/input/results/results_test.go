package results

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"hashtomin/internal/input/dialect"
)

func rowsOf(text string) (rows [][]string) {
	for line := range strings.SplitSeq(text, " / ") {
		rows = append(rows, strings.Fields(line))
	}
	return rows
}

func TestNamed(t *testing.T) {
	for header, want := range map[string]*dialect.OwnResult{
		"node label":                {Layout: dialect.LabelRows, Labels: 1},
		"node label_0.9 label_1e-9": {Layout: dialect.LabelRows, Labels: 2, Thresholds: []float64{0.9, 1e-9}},
		"node label_text":           nil,
		"node label weight":         nil,
		"id label":                  nil,
	} {
		assert.Equal(t, want, Named(strings.Fields(header), nil), header)
	}
}

func TestOrdered(t *testing.T) {
	for text, want := range map[string]*dialect.OwnResult{
		"1 1 / 2 1 / 3 3":       {Layout: dialect.LabelRows, Labels: 1},
		"l:1 l:1 / r:2 l:1":     {Layout: dialect.LabelRows, Labels: 1, Sided: true},
		"1 1 1 / 2 1 1 / 3 3 1": {Layout: dialect.LabelRows, Labels: 2},
		"1 2 3 / 5 6 / 9":       {Layout: dialect.GroupRows, Labels: 1},
		"a 3 / d 1 / e 1":       {Layout: dialect.SizeRows, Labels: 1},
		"1 2 / 2 3":             nil,
		"2 1 / 3 1 / 4 2":       nil,
		"1 1 / 2 1 / 2 2":       nil,
	} {
		assert.Equal(t, want, Ordered(rowsOf(text)), text)
	}
}

func TestDeclaredResultsMayHaveAnyMemberAsLabel(t *testing.T) {
	for text, want := range map[string]dialect.Layout{
		"a c / b c / c c":       dialect.LabelRows,
		"b a / d c":             dialect.GroupRows,
		"a c c / b b c / c c c": dialect.LabelRows,
		"c a b / d":             dialect.GroupRows,
		"c a b / f d e":         dialect.GroupRows,
	} {
		assert.Equal(t, want, Declared(rowsOf(text)).Layout, text)
	}
}

// Package result writes what the user asked for. Every export step ends here.
package result

import (
	"bytes"
	"strconv"
	"strings"

	"hashtomin/internal/mapreduce/step"
)

// Header returns the line that starts a result, which only csv has.
func Header(params step.Params) []byte {
	if params.Format != step.CSV {
		return nil
	}
	return []byte(strings.Join(columnNames(params.Rule), ",") + "\n")
}

func columnNames(rule step.Rule) []string {
	if rule.Columns() == 1 {
		return []string{"node", "label"}
	}
	names := []string{"node"}
	for _, threshold := range rule.Thresholds {
		names = append(names, "label_"+string(AppendWeight(nil, threshold)))
	}
	return names
}

// AppendWeight appends the shortest text that reads back as the same weight.
func AppendWeight(dst []byte, weight float64) []byte {
	if size := max(weight, -weight); size == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(dst, weight, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, weight, 'g', -1, 64)
}

func appendCSV(dst, id []byte) []byte {
	if !needsQuotes(id) {
		return append(dst, id...)
	}
	dst = append(dst, '"')
	for _, c := range id {
		if dst = append(dst, c); c == '"' {
			dst = append(dst, c)
		}
	}
	return append(dst, '"')
}

// needsQuotes also protects what some readers would trim, or take for a
// comment or another separator.
func needsQuotes(id []byte) bool {
	first, last := id[0], id[len(id)-1]
	return first <= ' ' || last <= ' ' || first == '#' || first == '%' ||
		bytes.ContainsAny(id, `",;`) || bytes.HasPrefix(id, []byte("\uFEFF"))
}

package columns

import (
	"fmt"
	"slices"
	"strings"

	"hashtomin/internal/graph"
	"hashtomin/internal/input/dialect"
)

// chooseRecordColumns guesses nothing: the user has named the id and every key.
func chooseRecordColumns(table Table, chosen dialect.Choices) (c dialect.Columns, err error) {
	c.Weighted, c.Width = chosen.Weighted, max(table.width(), 2)
	id, err := table.link("--id", chosen.ID)
	if err != nil {
		return c, err
	}
	c.Source, c.SourceName = id.Columns, id.Name
	for i, value := range chosen.Keys {
		key, err := table.link("--key", value)
		if err != nil {
			return c, err
		}
		key.Kind, key.Column, key.Weight = graph.ToKey, uint8(i), graph.KeyWeight(i)
		c.Links = append(c.Links, key)
		if list := table.listAsText(key.Columns); list != "" {
			c.Warnings = append(c.Warnings, fmt.Sprintf("--key %s: %s is read as one value: "+
				"if it is a list, give each value a row of its own, or use Parquet or JSON Lines", value, dialect.Excerpt(list)))
		}
	}
	c.Target, c.TargetName = c.Links[0].Columns, c.Links[0].Name
	return c, nil
}

// chooseScoreColumn has a table of nodes or records read for the column of --prefer alone.
func chooseScoreColumn(table Table, c dialect.Columns, value string) (dialect.Columns, error) {
	score, err := table.link("--prefer", value)
	if err != nil {
		return c, err
	}
	if len(score.Columns) > 1 {
		return c, dialect.Badf("--prefer %s: name one column of numbers", value)
	}
	score.Kind = graph.ToScore
	c.Links = []dialect.Link{score}
	return c, nil
}

// link finds the columns that an option names. A table without any row has them all.
func (t Table) link(option, value string) (dialect.Link, error) {
	columns, found := Find(value, t.Names)
	switch {
	case t.Names == nil && len(t.Rows) == 0:
		return dialect.Link{Columns: []int{0}}, nil
	case !found && t.Names != nil:
		return dialect.Link{}, dialect.Badf("%s %s: there is no such column; the header has %s", option, dialect.Excerpt(value), dialect.QuoteAll(t.Names))
	case !found:
		return dialect.Link{}, dialect.Badf("%s %s: no header has this name; the first row is %s: give the column's number",
			option, dialect.Excerpt(value), dialect.QuoteAll(t.Rows[0]))
	case slices.Max(columns) >= t.width():
		return dialect.Link{}, dialect.Badf("%s %s: the rows have only %d columns", option, value, t.width())
	}
	link := dialect.Link{Columns: columns}
	if t.Names != nil {
		names := make([]string, len(columns))
		for i, column := range columns {
			names[i] = t.Names[column]
		}
		link.Name = strings.Join(names, "+")
	}
	return link, nil
}

func (t Table) width() int {
	if t.Names != nil {
		return len(t.Names)
	}
	return t.usualWidth()
}

// listAsText returns a cell such as [a, b], which is how programs write a list into a text file.
func (t Table) listAsText(columns []int) string {
	for _, row := range t.Rows {
		text := cell(row, columns[0])
		if t.Separator != 0 && strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
			return text
		}
	}
	return ""
}

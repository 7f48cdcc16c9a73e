package step

// Entities are the parameters of the steps that prepare edges and choose labels.
type Entities struct {
	// MaxDegree is the most neighbours that a node may have, and the most records
	// that may share a key. It is no limit at 0.
	MaxDegree int64 `json:"max_degree,omitempty"`
	// Keys names the key columns of records, as the user gave them.
	Keys []string `json:"keys,omitempty"`
	// Previous says that an earlier result is compared with this one.
	Previous bool `json:"previous,omitempty"`
	// Changes is the format of the table that lists the differences, if one is asked for.
	Changes string `json:"changes,omitempty"`
	// Extend says that an earlier result is taken as already joined, and
	// ExtendsPrevious that it is the one which is compared.
	Extend          bool `json:"extend,omitempty"`
	ExtendsPrevious bool `json:"extends_previous,omitempty"`
	// Prefer says that nodes have scores, the greatest of which earns the label.
	Prefer bool `json:"prefer,omitempty"`
}

// Any reports whether any of the options is given.
func (e Entities) Any() bool {
	return e.MaxDegree > 0 || len(e.Keys) > 0 || e.Previous || e.Extend || e.Prefer
}

// ColumnLength is the length of a field from AppendColumn.
const ColumnLength = 2

// AppendColumn appends the number of a key or label column, which is below 100,
// so that columns sort in order.
func AppendColumn(dst []byte, column int) []byte {
	return append(dst, '0'+byte(column/10), '0'+byte(column%10))
}

// ReadColumn undoes AppendColumn, and reports whether the field names one of so many columns.
func ReadColumn(field []byte, columns int) (column int, ok bool) {
	if len(field) != ColumnLength || field[0]-'0' > 9 || field[1]-'0' > 9 {
		return 0, false
	}
	column = int(field[0]-'0')*10 + int(field[1]-'0')
	return column, column < columns
}

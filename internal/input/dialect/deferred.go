package dialect

import (
	"encoding/json"

	"hashtomin/internal/storage"
)

// Deferred is what it takes to detect the dialect of a file later, and come to
// the same answer as the driver would have.
type Deferred struct {
	Choices Choices
	// If the file is one of the parts of a table, Table is what package detect
	// found them to have in common. If the driver has not looked, Pool lists the parts to look at.
	Table json.RawMessage `json:",omitempty"`
	Pool  []storage.Entry `json:",omitempty"`
}

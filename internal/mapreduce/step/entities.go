package step

// Entities are the parameters of the steps that prepare edges and choose labels.
type Entities struct {
	// MaxDegree is the most neighbours that a node may have, and the most records
	// that may share a key. It is no limit at 0.
	MaxDegree int64 `json:"max_degree,omitempty"`
	// Keys names the key columns of records, as the user gave them.
	Keys []string `json:"keys,omitempty"`
	// Previous says that an earlier result is compared with this one, and
	// Changes that the differences are to be listed.
	Previous bool `json:"previous,omitempty"`
	Changes  bool `json:"changes,omitempty"`
	// ExtendsPrevious says that this earlier result is taken as already joined, too.
	ExtendsPrevious bool `json:"extends_previous,omitempty"`
	// Prefer says that nodes have scores, the greatest of which earns the label.
	Prefer bool `json:"prefer,omitempty"`
	// ShardSize is about the most members of one cluster that are sent under one key.
	ShardSize int64 `json:"shard_size,omitempty"`
}

package nightly

// night is one run: its command, its files, and what the model expects of it.
type night struct {
	// command is run without the options for the previous result, the output and the engine.
	command string
	files   map[string]string
	extends bool
	formats []string

	// clusters has an entry for each label column.
	clusters [][][]string
	scores   map[string]int
	hubs     int
}

// job is a user's nightly routine.
type job struct {
	name    string
	tonight func(w *world, day int) night
}

var jobs = []job{{"records", resolveRecords}, {"thresholds", extendClusters}, {"hubs", avoidHubs}}

var everyFormat = []string{"tsv", "csv", "groups"}

func resolveRecords(w *world, _ int) night {
	pairs, hubs := selfJoin(w.records, 5)
	return night{
		command:  "components records.csv --input-format records --id id --key email --key phone --key name+zip --max-degree 5 --prefer updated",
		files:    map[string]string{"records.csv": recordsCSV(w.records)},
		formats:  everyFormat,
		clusters: [][][]string{clustersOf(w.nodes(), pairs)}, scores: w.scores(), hubs: hubs,
	}
}

// extendClusters gives only the new pairs and records, on days when nothing was deleted.
func extendClusters(w *world, day int) night {
	n := night{
		command:  "cluster pairs.csv --nodes records.csv --min-similarity 0.5 --min-similarity 0.8",
		files:    map[string]string{"pairs.csv": pairsCSV(w.pairs), "records.csv": recordsCSV(w.records)},
		extends:  day > 1 && !w.hasDeleted,
		formats:  []string{"tsv", "csv", "tsv"},
		clusters: [][][]string{clustersOf(w.nodes(), w.pairsFrom(0.5)), clustersOf(w.nodes(), w.pairsFrom(0.8))},
	}
	if n.extends {
		n.files = map[string]string{"pairs.csv": pairsCSV(w.pairs[w.firstNewPair:]), "records.csv": recordsCSV(w.records[w.firstNewRecord:])}
	} else {
		n.command, n.scores = n.command+" --prefer updated", w.scores()
	}
	return n
}

func avoidHubs(w *world, _ int) night {
	pairs, hubs := withoutHubs(w.pairs, 4)
	return night{
		command:  "components pairs.csv --nodes records.csv --max-degree 4",
		files:    map[string]string{"pairs.csv": pairsCSV(w.pairs), "records.csv": recordsCSV(w.records)},
		formats:  everyFormat,
		clusters: [][][]string{clustersOf(w.nodes(), pairs)}, hubs: hubs,
	}
}

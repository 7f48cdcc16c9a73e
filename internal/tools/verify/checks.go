package verify

import "slices"

// rollCall checks that the input and the result name the same nodes.
type rollCall struct {
	*table
	share   share
	inInput []bool
}

func newRollCall(nodes *table, s share) *rollCall {
	return &rollCall{nodes, s, make([]bool, nodes.len())}
}

func (r *rollCall) edge(source, target end) error {
	for _, end := range [...]end{source, target} {
		if end.node != absent {
			r.inInput[end.node] = true
		} else if r.share.holds(end.id, nil) {
			return wrongf("node %q of the input is missing (a result cut by --min-size cannot be verified)", end.id)
		}
	}
	return nil
}

func (r *rollCall) finish() error {
	if stranger := slices.Index(r.inInput, false); stranger >= 0 {
		return wrongf("%q is not a node of the input (give verify the input options of the run)", r.id(node(stranger)))
	}
	return nil
}

// links checks that each label stands for one whole component. Its table
// holds all the nodes of some labels.
type links struct {
	*table
	labels []node
	// towards leads from any two nodes that edges connect to the same one.
	towards []node
}

func newLinks(nodes *table) *links {
	l := &links{nodes, make([]node, nodes.len()), make([]node, nodes.len())}
	for n := range l.towards {
		l.towards[n] = node(n)
	}
	return l
}

func (l *links) label(id, label []byte) error {
	member, leader := l.find(id), l.find(label)
	switch {
	case member == absent:
		return errChanged
	case leader == absent:
		return wrongf("%q has the label %q, which is missing from that component", id, label)
	}
	l.labels[member] = leader
	return nil
}

func (l *links) edge(source, target end) error {
	if source.node == absent && target.node == absent {
		return nil
	}
	if source.node == absent || target.node == absent || l.labels[source.node] != l.labels[target.node] {
		return wrongf("a component is split: an edge joins %q and %q, but their labels differ (give verify any thresholds or --max-degree of the run)", source.id, target.id)
	}
	a, b := l.root(source.node), l.root(target.node)
	l.towards[max(a, b)] = min(a, b)
	return nil
}

func (l *links) root(n node) node {
	for l.towards[n] != n {
		l.towards[n] = l.towards[l.towards[n]]
		n = l.towards[n]
	}
	return n
}

func (l *links) finish() error {
	for n, label := range l.labels {
		if l.root(node(n)) != l.root(label) {
			return wrongf("a wrong merge: %q has the label %q, but no chain of edges joins them", l.id(node(n)), l.id(label))
		}
	}
	return nil
}

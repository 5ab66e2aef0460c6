package cellgraph

import (
	"slices"

	"aigsh/engine/internal/anneal"
	"aigsh/engine/internal/base/marks"
)

// A mirror of a graph has its gates, its Figures, what lies Downstream and its samples, which is
// enough to estimate an edit but not to make one. It is kept up to date by copying.

// News is what has changed in a graph.
type News struct {
	figures []figuresNews
	wirings []wiringNews
	readers []Edge // of the wirings, end to end
	values  []savedValues
	totals  Totals
	weights anneal.Weights
}

type figuresNews struct {
	id    ID
	level int32
	Figures
	Downstream
}

type wiringNews struct {
	id      ID
	readers int32
	Gate
}

// untold lists the nodes that the mirror has not heard of since they changed.
type untold struct {
	hasMirror                bool
	figures, wirings, values nodeList
}

type nodeList struct {
	ids []ID
	has marks.Set[ID]
}

func (l *nodeList) add(id ID) {
	if l.has.Add(id) {
		l.ids = append(l.ids, id)
	}
}

// take empties the list. The result lasts until the next add.
func (l *nodeList) take() (ids []ID) {
	ids, l.ids = l.ids, l.ids[:0]
	l.has.Clear()
	return ids
}

// Mirror makes g a mirror of a graph with no open edit.
func (g *Graph) Mirror(of *Graph) {
	g.Setting, g.sources, g.firstSink, g.firstGate, g.totals, g.Work = of.Setting, of.sources, of.firstSink, of.firstGate, of.totals, 0
	g.perSoftness = of.perSoftness
	g.Nodes = slices.Grow(g.Nodes[:0], len(of.Nodes))[:len(of.Nodes)]
	for id := range g.Nodes {
		n, from := &g.Nodes[id], &of.Nodes[id]
		n.Gate, n.Readers, n.Level, n.place = from.Gate, append(n.Readers[:0], from.Readers...), from.Level, from.place
		n.Figures, n.Downstream = from.Figures, from.Downstream
	}
	g.values, g.gates = append(g.values[:0], of.values...), append(g.gates[:0], of.gates...)
	g.queue.Reset(g)
	of.untold.hasMirror = true
	for _, list := range []*nodeList{&of.untold.figures, &of.untold.wirings, &of.untold.values} {
		list.ids = list.ids[:0]
		list.has.Reset(len(of.Nodes))
	}
}

// noteEdit takes note of the open edit, which is about to be kept.
func (g *Graph) noteEdit() {
	u, j := &g.untold, &g.journal
	if !u.hasMirror {
		return
	}
	for i := range j.records {
		r := &j.records[i]
		if u.figures.add(r.id); r.rewired {
			u.wirings.add(r.id)
		}
	}
	for _, raised := range j.levels {
		u.figures.add(raised.id)
	}
	for _, id := range j.revalued {
		u.values.add(id)
	}
}

func (g *Graph) noteFigures(id ID) {
	if g.untold.hasMirror {
		g.untold.figures.add(id)
	}
}

// Tell sets news to what the mirror has yet to hear. No edit may be open.
func (g *Graph) Tell(news *News) {
	news.totals, news.weights = g.totals, g.Weights
	changed := g.untold.figures.take()
	news.figures = slices.Grow(news.figures[:0], len(changed))[:len(changed)]
	for i, id := range changed {
		n, told := &g.Nodes[id], &news.figures[i]
		told.id, told.level, told.Figures, told.Downstream = id, n.Level, n.Figures, n.Downstream
	}
	news.wirings, news.readers, news.values = news.wirings[:0], news.readers[:0], news.values[:0]
	for _, id := range g.untold.wirings.take() {
		n := &g.Nodes[id]
		news.wirings, news.readers = append(news.wirings, wiringNews{id, int32(len(n.Readers)), n.Gate}), append(news.readers, n.Readers...)
	}
	for _, id := range g.untold.values.take() {
		news.values = append(news.values, savedValues{id, g.values[id]})
	}
	g.Work += workPerVisit * int64(len(changed))
}

// Hear brings a mirror up to date. Edited then returns the nodes whose gates have changed.
func (g *Graph) Hear(news *News) {
	g.totals, g.Weights = news.totals, news.weights
	for i := range news.figures {
		told := &news.figures[i]
		n := &g.Nodes[told.id]
		n.Level, n.Figures, n.Downstream = told.level, told.Figures, told.Downstream
	}
	readers, edited := news.readers, g.journal.last[:0]
	for _, told := range news.wirings {
		n := &g.Nodes[told.id]
		if n.Gate != told.Gate {
			g.relist(told.id, n.Model != nil, told.Model != nil)
			n.Gate, edited = told.Gate, append(edited, told.id)
		}
		n.Readers, readers = append(n.Readers[:0], readers[:told.readers]...), readers[told.readers:]
	}
	for i := range news.values {
		g.values[news.values[i].id] = news.values[i].values
	}
	g.journal.last = edited
	g.Work += workPerRecord * int64(len(news.figures))
}

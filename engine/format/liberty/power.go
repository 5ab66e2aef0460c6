package liberty

import (
	"maps"
	"slices"

	"aigsh/engine/cells"
)

// byRail gathers figures by related_pg_pin. A library may repeat each figure for
// every supply rail; those of one rail are averaged, and the rails are added.
type byRail[T any] map[string][]T

func (b byRail[T]) add(group *statement, figures ...T) {
	if len(figures) > 0 {
		rail := group.attribute("related_pg_pin")
		b[rail] = append(b[rail], figures...)
	}
}

func (b byRail[T]) rails() []string { return slices.Sorted(maps.Keys(b)) }

// leakagePower is the mean over the states that the cell lists, in the file's unit.
func (r *cellReader) leakagePower() float64 {
	inState, always := byRail[float64]{}, byRail[float64]{}
	for group := range r.group.groups("leakage_power") {
		if group.find("when") != nil {
			inState.add(group, r.number(group, "value", 0))
		} else {
			always.add(group, r.number(group, "value", 0))
		}
	}
	maps.Copy(always, inState)
	if len(always) == 0 {
		return r.number(r.group, "cell_leakage_power", r.leakage)
	}
	var total float64
	for _, rail := range always.rails() {
		for _, value := range always[rail] {
			total += value / float64(len(always[rail]))
		}
	}
	return total
}

func (r *cellReader) inputEnergy(p *pin) *cells.Table {
	tables := byRail[*cells.Table]{}
	for group := range p.group.groups("internal_power") {
		tables.add(group, r.edgeEnergies(group)...)
	}
	return r.meanEnergy(p, tables)
}

// outputEnergy returns a table for each input. Groups that name no input serve those without their own.
func (r *cellReader) outputEnergy(p *pin) []*cells.Table {
	related, general := map[int]byRail[*cells.Table]{}, byRail[*cells.Table]{}
	for group := range p.group.groups("internal_power") {
		tables := r.edgeEnergies(group)
		if group.find("related_pin") == nil {
			general.add(group, tables...)
			continue
		}
		for _, input := range r.relatedInputs(group, p) {
			if related[input] == nil {
				related[input] = byRail[*cells.Table]{}
			}
			related[input].add(group, tables...)
		}
	}
	energy := slices.Repeat([]*cells.Table{r.meanEnergy(p, general)}, len(r.cell.Inputs))
	for input := range energy {
		if len(related[input]) > 0 {
			energy[input] = r.meanEnergy(p, related[input])
		}
	}
	return energy
}

// edgeEnergies returns a table for each edge that the group describes.
func (r *cellReader) edgeEnergies(group *statement) []*cells.Table {
	if both := r.table(group, "power", r.pJ); both != nil {
		return []*cells.Table{both, both}
	}
	edges := []*cells.Table{r.table(group, "rise_power", r.pJ), r.table(group, "fall_power", r.pJ)}
	return slices.DeleteFunc(edges, func(t *cells.Table) bool { return t == nil })
}

func (r *cellReader) meanEnergy(p *pin, tables byRail[*cells.Table]) *cells.Table {
	var means []*cells.Table
	slews, loads := map[float64]bool{}, map[float64]bool{}
	for _, rail := range tables.rails() {
		for _, t := range tables[rail] {
			for _, slew := range t.Slews {
				slews[slew] = true
			}
			for _, load := range t.Loads {
				loads[load] = true
			}
		}
		if len(slews) > maxAxis || len(loads) > maxAxis {
			r.fail(p.group, "the power tables of pin %.40s have more than %d different points on an axis", p.name, maxAxis)
			return nil
		}
		means = append(means, cells.Sum(1/float64(len(tables[rail])), tables[rail]...))
	}
	if len(means) == 1 {
		return means[0]
	}
	return cells.Sum(1, means...)
}

package gating

import (
	"cmp"
	"slices"

	"aigsh/engine/aig"
	"aigsh/engine/internal/sta/clocking"
	"aigsh/engine/ports"
	"aigsh/internal/lists"
)

// draft is the circuit as it gets its gates.
type draft struct {
	ports.Boundary
	sinks []aig.Lit
	name  func(string) string
}

// withGates returns the network with the gates of these plans.
func (c *circuit) withGates(plans []*planner) *aig.Network {
	d := &draft{Boundary: c.ungated.Clone(), sinks: slices.Clone(c.sinks)}
	d.name = clocking.Namer(&c.net.Boundary)
	for _, p := range plans {
		if len(plans) > 1 {
			c.forget()
		}
		for _, g := range inOrder(p.root.children) {
			p.build(d, g, "", aig.True)
			p.maskBuses(d, g)
		}
	}
	return c.Finish(d.Boundary, d.sinks)
}

// inOrder sorts gates by their first registers.
func inOrder(gates []*gate) []*gate {
	first := func(g *gate) int { return slices.MinFunc(g.registers(), byPlace).place }
	return slices.SortedFunc(slices.Values(gates), func(a, b *gate) int { return cmp.Compare(first(a), first(b)) })
}

func byPlace(a, b *register) int { return cmp.Compare(a.place, b.place) }

// build adds a gate and those behind it. The gate in front of it has that name, and passes the clock while outer is 1.
func (p *planner) build(d *draft, g *gate, outerName string, outer aig.Lit) {
	own, name := p.Or(p.ownEnable(g), p.test), d.name("clock_enable")
	enable := p.And(outer, own)
	g.enable = enable
	d.sinks = clocking.Gate(&d.Boundary, d.sinks, lists.Map(g.members, func(r *register) int { return r.latch }), name, enable)
	if outerName != "" {
		d.sinks = clocking.Nest(&d.Boundary, d.sinks, name, ports.Nesting{Outer: outerName, Own: d.name(name + "_own")}, own)
	}
	for _, r := range g.members {
		d.sinks[d.LatchSink(r.latch)] = p.dataWhen(r, enable)
	}
	for _, child := range inOrder(g.children) {
		p.build(d, child, name, enable)
	}
}

// report describes the gates of the plans, if they were built.
func (c *circuit) report(plans []*planner, stages []*stage, built bool) Report {
	report := Report{Ungated: map[string]Reason{}}
	for i, latch := range c.net.Latches {
		if r := &c.all[i]; !r.gateable && latch.Enable == "" {
			report.Ungated[latch.Name] = r.why
		}
	}
	for _, p := range plans {
		for _, r := range p.registers {
			if latch := c.net.Latches[r.latch]; built && r.gate == p.root && r.stage == nil || !built && latch.Enable == "" {
				report.Ungated[latch.Name] = p.reason(r)
			}
		}
		if built {
			report.Groups = append(report.Groups, c.groups(p.root.children, 0)...)
		}
	}
	for _, s := range stages {
		names := lists.Map(s.members, func(r *register) string { return c.net.Latches[r.latch].Name })
		report.Groups = append(report.Groups, Group{Registers: names, Open: s.passes.share(), Remembers: true})
	}
	return report
}

func (c *circuit) groups(gates []*gate, behind int) (groups []Group) {
	for _, g := range inOrder(gates) {
		group := Group{Open: g.open, Compares: g.compares(), Behind: behind}
		for _, r := range slices.SortedFunc(slices.Values(g.members), byPlace) {
			group.Registers = append(group.Registers, c.net.Latches[r.latch].Name)
			group.Unobserved = group.Unobserved || r.care != aig.True
		}
		groups = append(append(groups, group), c.groups(g.children, behind+1)...)
	}
	return groups
}

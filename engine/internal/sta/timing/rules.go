package timing

import (
	"slices"

	"aigsh/engine/internal/sta/constraint"
	"aigsh/engine/internal/sta/delay"
	"aigsh/engine/netlist"
	"aigsh/internal/lists"
)

// eachRule visits the constraints' limits on slew, load and fanout.
func (c *Conditions) eachRule(visit func(constraint.Limit, delay.Limits)) {
	if c.Constraints == nil {
		return
	}
	for _, rule := range c.Constraints.MaxSlews {
		visit(rule, delay.Limits{SlewNS: rule.Value})
	}
	for _, rule := range c.Constraints.MaxLoads {
		visit(rule, delay.Limits{LoadPF: rule.Value})
	}
	for _, rule := range c.Constraints.MaxFanouts {
		visit(rule, delay.Limits{Fanout: rule.Value})
	}
}

// NewNetRules returns the limits for a net that a pass adds: the design's, and those of any clock's data.
func (c *Conditions) NewNetRules() (all delay.Limits) {
	c.eachRule(func(rule constraint.Limit, limits delay.Limits) {
		if rule.At.Kind == constraint.Design || rule.At.Kind == constraint.ClockName && !rule.OnlyClock {
			all = all.Within(limits)
		}
	})
	return all
}

// Rules returns, by net, the limits that constraints and the pins that read it set, beyond those of the cell that drives it.
func (a *Analysis) Rules() []delay.Limits {
	rules := make([]delay.Limits, len(a.Nets))
	a.eachRule(func(rule constraint.Limit, limits delay.Limits) {
		for _, place := range a.locator.Places(rule.At) {
			if place.Net != netlist.Open {
				rules[place.Net] = rules[place.Net].Within(limits)
			}
		}
		if rule.At.Kind != constraint.Design && rule.At.Kind != constraint.ClockName {
			return
		}
		for net := netlist.FirstNet; int(net) < len(rules); net++ {
			if rule.At.Kind == constraint.Design || a.carries(net, rule) {
				rules[net] = rules[net].Within(limits)
			}
		}
	})
	for instance := range a.netlist.AllInstances() {
		for pin, net := range instance.In {
			if net >= netlist.FirstNet {
				rules[net] = rules[net].Within(delay.Limits{SlewNS: instance.Cell.Inputs[pin].MaxSlewNS})
			}
		}
	}
	return rules
}

// carries reports whether a net has the clock of a rule on it, or that clock's data.
func (a *Analysis) carries(net netlist.Net, rule constraint.Limit) bool {
	if a.search == nil {
		return false
	}
	span := a.search.spans[net]
	return slices.ContainsFunc(a.search.arrivals[span[0]:span[1]], func(at arrival) bool {
		t := &a.search.tags[at.tag]
		excluded := t.isClock && rule.OnlyData || !t.isClock && rule.OnlyClock
		return t.launch.clock != unclocked && a.clocks.clockOf(t.launch).Name == rule.At.Name && !excluded
	})
}

// Violation is a limit that a net passes.
type Violation struct {
	Rule         string // as SDC and Liberty call it
	Net          string
	Value, Limit float64
}

// Violations lists the limits that are passed, outside the clock network.
func (a *Analysis) Violations() (list []Violation) {
	for net, rules := range a.Rules() {
		if a.nodes[net].model == nil || a.inClockNetwork(netlist.Net(net)) {
			continue
		}
		t, name, limits := &a.Nets[net], a.netlist.NetNames[net], rules.Within(a.nodes[net].model.Limits)
		for _, v := range [...]Violation{
			{"max_transition", name, max(t.Slew[0], t.Slew[1]), limits.SlewNS},
			{"max_capacitance", name, max(t.EdgeLoadPF[0], t.EdgeLoadPF[1]), limits.LoadPF},
			{"max_fanout", name, t.Fanout, limits.Fanout},
		} {
			if v.Limit > 0 && v.Value > v.Limit {
				list = append(list, v)
			}
		}
	}
	return list
}

// Overload sums the shares by which the Violations pass their limits. It is 0 for a legal netlist.
func (a *Analysis) Overload() float64 {
	return lists.Sum(a.Violations(), func(v Violation) float64 { return v.Value/v.Limit - 1 })
}

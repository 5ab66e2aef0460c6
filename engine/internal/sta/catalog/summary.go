package catalog

import (
	"math/bits"

	"aigsh/engine/cells"
	"aigsh/engine/internal/simulate/block"
	"aigsh/engine/internal/sta/delay"
)

// summarize draws the straight lines of a model.
func (c *Catalog) summarize(m *Model) {
	for i := range m.Tables.Stages {
		c.addLink(m, &m.Tables.Stages[i])
	}
	var sensitivities float64
	for i := range m.Pins {
		follows := uint64(m.Function.Cofactor0(i) ^ m.Function.Cofactor1(i))
		m.Pins[i].Follows = block.Compile(cells.Truth{follows})
		m.Pins[i].Sensitivity = float64(bits.OnesCount64(follows)) / 64
		sensitivities += m.Pins[i].Sensitivity
	}
	for _, pin := range m.Pins {
		if pin.Sensitivity > 0 {
			m.EnergyPJ.add(pin.outputEnergyPJ, pin.Sensitivity/sensitivities/float64(max(1, len(pin.Links))))
		}
	}
	for _, link := range m.Links {
		link.DelayNS.Unloaded += float64(link.DelayPerSlew * c.typicalSlewNS)
		m.DelayNS.add(link.DelayNS, 1/float64(len(m.Links)))
	}
}

// addLink takes its lines through a light and a heavy load.
func (c *Catalog) addLink(m *Model, s *delay.Stage) {
	lightPF, heavyPF, slew := float64(c.typicalLoadPF/2), float64(3*c.typicalLoadPF), c.typicalSlewNS
	light, heavy := s.At(slew, lightPF), s.At(slew, heavyPF)
	through := func(low, high float64) Line {
		if heavyPF == 0 {
			return Line{Unloaded: low}
		}
		perPF := (high - low) / (heavyPF - lightPF)
		return Line{low - float64(perPF*lightPF), perPF}
	}
	link := Link{Pin: uint8(s.Pin), From: s.From, To: s.To, DelayNS: through(light.Delay, heavy.Delay), SlewNS: through(light.Slew, heavy.Slew)}
	if slew > 0 {
		link.DelayPerSlew = (s.At(2*slew, c.typicalLoadPF).Delay - s.At(slew/2, c.typicalLoadPF).Delay) / (1.5 * slew)
		link.DelayNS.Unloaded -= float64(link.DelayPerSlew * slew)
	}
	link.PathNS = link.DelayNS
	link.PathNS.add(link.SlewNS, delay.PerSlew)
	pin := &m.Pins[s.Pin]
	pin.outputEnergyPJ.add(through(light.Energy, heavy.Energy), 1)
	m.Links, pin.Links = append(m.Links, link), append(pin.Links, link)
}

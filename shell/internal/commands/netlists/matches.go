package netlists

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"aigsh/engine/aig"
	"aigsh/engine/estimate"
	"aigsh/engine/mapping"
	"aigsh/internal/lists"
	"aigsh/shell/internal/core"
	"aigsh/shell/internal/draw"
	"aigsh/shell/internal/flag"
	"aigsh/shell/internal/picture"
	"aigsh/shell/internal/signals"
	"aigsh/shell/internal/view"
)

type coverOptions struct {
	cost       estimate.Cost
	node, file string
	most       int
	json       bool
}

func (o *coverOptions) costFlag() flag.Flag {
	return flag.Choice(&o.cost, "cost", "what map is to minimize", estimate.Power, estimate.Delay, estimate.Area)
}

// A covering is what map would make of the AIG, and what it would weigh at one node.
type covering struct {
	*view.Graph
	node   aig.ID
	cover  []mapping.Match
	offers []mapping.Offer
}

func coveringOf(ctx context.Context, sh *core.Shell, o coverOptions) (covering, error) {
	c := covering{Graph: view.Of(sh.Design())}
	net, node, err := andNamed(sh, c.Graph, o.node)
	if err != nil {
		return c, err
	}
	if sh.Design().Choices() != nil {
		sh.Notef("this leaves out the choices of dch, which map would use too")
	}
	opt := mapping.Options{Cost: o.cost, Library: sh.Library(), Conditions: sh.Design().Conditions(), Stimulus: sh.StimulusFor(o.cost)}
	c.node = node
	c.cover, c.offers, err = mapping.Explain(ctx, net, node, opt)
	return c, err
}

func (c covering) name(lit aig.Lit) string {
	if int(lit.Node()) >= len(c.Nodes) {
		return "a register's logic"
	}
	return c.EdgeName(view.Edge{From: int(lit.Node()), Inverted: lit.Inverted()})
}

func cellOf(m mapping.Match) string {
	switch {
	case m.Cell == nil && len(m.Inputs) == 0:
		return "constant"
	case m.Cell == nil:
		return "wire"
	case len(m.Cell.Outputs) > 1:
		return view.ShortCellName(m.Cell.Name) + "." + m.Cell.Outputs[m.Output].Name
	}
	return view.ShortCellName(m.Cell.Name)
}

func (c covering) patch(m mapping.Match, label ...string) draw.Patch {
	return draw.PatchOf(c.Graph, int(m.Root.Node()), lists.Map(m.Inputs, func(lit aig.Lit) int { return int(lit.Node()) }), label...)
}

// isInverter reports whether a match only makes one phase of a node from the other.
func isInverter(m mapping.Match) bool { return len(m.Inputs) == 1 && m.Inputs[0] == m.Root.Not() }

type matchObject struct {
	Makes  string   `json:"makes"`
	Cell   string   `json:"cell"`
	Inputs []string `json:"inputs"`
	Covers []string `json:"covers"`
}

func (m matchObject) String() string { return m.Cell + "(" + strings.Join(m.Inputs, ", ") + ")" }

func (c covering) describe(m mapping.Match) matchObject {
	object := matchObject{c.name(m.Root), cellOf(m), lists.Map(m.Inputs, c.name), []string{}}
	if !isInverter(m) {
		object.Covers = lists.Map(c.patch(m).Gates, func(node int) string { return c.Nodes[node].Name })
	}
	return object
}

type offerObject struct {
	matchObject
	Cost    float64 `json:"cost"`
	Total   float64 `json:"total"`
	Arrival float64 `json:"arrival"`
	Late    bool    `json:"late"`
	Chosen  bool    `json:"chosen"`
}

var printMatchesCmd = core.Command[coverOptions]{
	Name:    "print_matches",
	Summary: "list the cells that could make a node, and say why map takes one",
	Details: `It maps the AIG as map would, and keeps nothing. A match is a cell whose function is that of
a cut, with some inputs or the output complemented. Its total adds to its own cost that of the cells
which only it would need. The least total wins, unless its readers need the signal sooner.
The figures are the mapper's estimates, before buffers and sizing.

With no node it lists the whole cover.`,
	Example:  "gen adder 2; print_matches -cost area s[2]; print_matches",
	Needs:    core.Circuit,
	Defaults: coverOptions{cost: estimate.Power, most: 8},
	Flags: func(o *coverOptions) []flag.Flag {
		return []flag.Flag{
			o.costFlag(), flag.Integer(&o.most, "n", "the most matches for each phase").Within(1, 1000), flag.JSON(&o.json),
			flag.Argument(&o.node, "NODE", "an AND, or an output").Optional().Offering(signals.NodeNames),
		}
	},
	Run: func(ctx context.Context, sh *core.Shell, o coverOptions) error {
		c, err := coveringOf(ctx, sh, o)
		switch {
		case err != nil:
			return fmt.Errorf("print_matches: %w", err)
		case o.node != "":
			return c.printOffers(sh, o)
		case o.json:
			return sh.PrintJSON(map[string][]matchObject{"cover": lists.Map(c.cover, c.describe)})
		}
		sh.PrintTable([]string{"makes", "cell", "covers"}, lists.Map(lists.Map(c.cover, c.describe), func(m matchObject) []string {
			return []string{m.Makes, m.String(), strings.Join(m.Covers, " ")}
		}))
		return nil
	},
}

func (c covering) printOffers(sh *core.Shell, o coverOptions) error {
	offers, verdicts := []offerObject{}, []string{}
	for _, lit := range []aig.Lit{c.node.Lit(), c.node.Lit().Not()} {
		isUsed := slices.ContainsFunc(c.cover, func(m mapping.Match) bool { return m.Root == lit })
		var own []offerObject
		for _, offer := range c.offers {
			if offer.Root == lit && (len(own) < o.most || offer.Chosen) {
				own = append(own, offerObject{c.describe(offer.Match), offer.Cost, offer.Total, offer.ArrivalNS, offer.Late, offer.Chosen && isUsed})
			}
		}
		offers = append(offers, own...)
		if chosen := slices.IndexFunc(own, func(offer offerObject) bool { return offer.Chosen }); chosen >= 0 {
			verdicts = append(verdicts, fmt.Sprintf("%s = %s: %s", c.name(lit), own[chosen], reasonFor(own[chosen], own)))
		}
	}
	for _, m := range c.cover {
		if m.Root.Node() != c.node && slices.Contains(c.patch(m).Gates, int(c.node)) && !isInverter(m) {
			verdicts = append(verdicts, fmt.Sprintf("%s lies inside %s = %s", c.name(c.node.Lit()), c.name(m.Root), c.describe(m)))
		}
	}
	if o.json {
		return sh.PrintJSON(struct {
			Node    string        `json:"node"`
			Matches []offerObject `json:"matches"`
		}{c.name(c.node.Lit()), offers})
	}
	signals.Introduce(sh, c.Graph, o.node)
	cost, total := "area", "total"
	if o.cost == estimate.Power {
		cost, total = "power (uW)", "total (uW)"
	}
	sh.PrintTable([]string{"makes", "match", cost, total, "arrival (ns)", ""}, lists.Map(offers, func(offer offerObject) []string {
		return []string{offer.Makes, offer.String(), rough(offer.Cost), rough(offer.Total), fixed(offer.Arrival), offer.remark()}
	}))
	for _, verdict := range verdicts {
		sh.Printf("%s\n", verdict)
	}
	return nil
}

func rough(x float64) string { return fmt.Sprintf("%.3f", x) }

func (offer offerObject) remark() string {
	switch {
	case offer.Chosen:
		return "chosen"
	case offer.Late:
		return "late"
	}
	return ""
}

func reasonFor(chosen offerObject, all []offerObject) string {
	const tolerance = 1 - 1e-4
	cheaper := lists.Filter(all, func(offer offerObject) bool { return offer.Total < tolerance*chosen.Total })
	switch {
	case len(cheaper) == 0:
		return "no match has a lower total"
	case !slices.ContainsFunc(cheaper, func(offer offerObject) bool { return !offer.Late }):
		return "all that have a lower total come too late"
	}
	return "it is the cheapest way to make both phases, or both outputs of its cell"
}

var showCoverCmd = core.Command[coverOptions]{
	Name:    "show_cover",
	Summary: "draw the AIG, with the cells that map would cover it with",
	Details: `Each patch is one cell, and names it at its root. A prime marks a cell that makes the complement
of its root, and a + the inverter that makes the other phase. An AND in two patches is built twice.
` + picture.Details,
	Example:  "gen adder 2; show_cover; show_cover -cost delay fast.svg",
	Needs:    core.Circuit,
	Defaults: coverOptions{cost: estimate.Power, most: 150},
	Flags: func(o *coverOptions) []flag.Flag {
		return []flag.Flag{o.costFlag(), flag.Integer(&o.most, "limit", "the most nodes to draw").Within(2, 2000), picture.SVGArgument(&o.file)}
	},
	Run: func(ctx context.Context, sh *core.Shell, o coverOptions) error {
		if size := draw.Whole(view.Of(sh.Design())).Size(); size > o.most {
			return fmt.Errorf("show_cover: there are %d nodes to draw; keep a part with cone, or raise -limit", size)
		}
		c, err := coveringOf(ctx, sh, o)
		if err != nil {
			return fmt.Errorf("show_cover: %w", err)
		}
		scene := c.scene()
		scene.Caption = fmt.Sprintf("%s\ncovered for %s", c.Name, o.cost)
		return picture.Save(ctx, sh, o.file, draw.SVG(scene))
	},
}

// scene gives the outputs of one cell one shade.
func (c covering) scene() draw.Scene {
	scene, shades := draw.Whole(c.Graph), map[string]int{}
	scene.Plain = true
	for _, m := range c.cover {
		patch := c.patch(m, cellOf(m))
		switch {
		case m.Cell == nil:
			continue
		case isInverter(m):
			scene.Patches = append(scene.Patches, draw.Patch{Root: patch.Root, Label: []string{"+ " + cellOf(m)}})
			continue
		case m.Root.Inverted():
			patch.Label[0] += "'"
		}
		instance := fmt.Sprint(m.Cell.Name, slices.Sorted(slices.Values(m.Inputs)))
		if _, ok := shades[instance]; !ok {
			shades[instance] = len(shades)
		}
		patch.Shade = shades[instance]
		scene.Patches = append(scene.Patches, patch)
	}
	return scene
}

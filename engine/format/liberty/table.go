package liberty

import (
	"cmp"
	"strings"

	"aigsh/engine/cells"
)

// maxAxis bounds the points of an axis, also after tables have been added up.
const maxAxis = 256

// role is what an axis of a table stands for.
type role uint8

const (
	slewAxis  role = iota
	loadAxis       // in a setup table, the slew of the constrained pin
	otherAxis      // such as another output's load; only its first point is used
)

// axis is one dimension of a table as the file has it.
type axis struct {
	points []float64
	stride int
}

// table decodes the table of that kind in owner, or returns nil if there is none.
func (r *cellReader) table(owner *statement, kind string, scale float64) *cells.Table {
	group := owner.find(kind)
	if group == nil || !group.group {
		return nil
	}
	power := owner.name == "internal_power"
	template := cmp.Or(r.templates[templateKey(power, group.value())], r.templates[templateKey(!power, group.value())])
	list := group.find("values")
	if list == nil {
		r.fail(group, "table %s has no values", kind)
		return nil
	}
	axes, size := r.axes(group, template)
	values := r.numbers(list, scale, size)
	switch {
	case r.err != nil:
		return nil
	case len(values) == 1 && size == 1:
		return cells.NewTable(nil, nil, values)
	case template == nil:
		r.fail(group, "table %s uses the template %.40q, which the library does not define", kind, group.value())
		return nil
	case len(values) != size:
		r.fail(list, "table %s has %d values, but its indexes call for %d", kind, len(values), size)
		return nil
	}
	return arrange(axes[slewAxis], axes[loadAxis], values)
}

// axes returns a table's axes by role, and how many values they call for.
func (r *cellReader) axes(group, template *statement) (axes [otherAxis + 1]axis, size int) {
	size = 1
	if template == nil {
		return axes, size
	}
	for _, names := range [...][2]string{{"variable_3", "index_3"}, {"variable_2", "index_2"}, {"variable_1", "index_1"}} {
		variable := template.attribute(names[0])
		if variable == "" {
			continue
		}
		index := cmp.Or(group.find(names[1]), template.find(names[1]))
		if index == nil {
			r.fail(group, "neither table %s nor its template has an %s", group.name, names[1])
			continue
		}
		role, scale := r.role(variable)
		axes[role] = axis{r.points(index, scale), size}
		size *= len(axes[role].points)
	}
	return axes, size
}

func (r *cellReader) role(variable string) (role, float64) {
	switch {
	case variable == "constrained_pin_transition":
		return loadAxis, r.ns
	case strings.Contains(variable, "transition"):
		return slewAxis, r.ns
	case variable == "total_output_net_capacitance" || variable == "output_net_pin_cap":
		return loadAxis, r.pF
	}
	return otherAxis, 1
}

// points decodes an index. The tables of a cell mostly repeat a few indexes, and then share them.
func (r *cellReader) points(index *statement, scale float64) []float64 {
	key := scaledIndex{index.text, scale}
	if points, ok := r.indexes[key]; ok {
		return points
	}
	points := r.numbers(index, scale, 0)
	if len(points) == 0 || len(points) > maxAxis {
		r.fail(index, "%s has %d points; it needs between 1 and %d", index.name, len(points), maxAxis)
		return nil
	}
	for i := 1; i < len(points); i++ {
		if !(points[i]-points[i-1] > 1/largest) {
			r.fail(index, "the points of %s do not ascend", index.name)
		}
	}
	r.indexes[key] = points
	return points
}

type scaledIndex struct {
	text  string
	scale float64
}

func (r *cellReader) numbers(list *statement, scale float64, expected int) []float64 {
	values, err := appendNumbers(make([]float64, 0, min(expected, len(list.text))), list, scale)
	r.err = cmp.Or(r.err, err)
	return values
}

// arrange puts values into rows by slew.
func arrange(slews, loads axis, values []float64) *cells.Table {
	rows, columns := max(len(slews.points), 1), max(len(loads.points), 1)
	if rows*columns != len(values) || loads.stride > 1 {
		given := values
		values = make([]float64, rows*columns)
		for i := range values {
			values[i] = given[i/columns*slews.stride+i%columns*loads.stride]
		}
	}
	return cells.NewTable(slews.points, loads.points, values)
}

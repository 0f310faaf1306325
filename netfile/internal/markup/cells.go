package markup

import "github.com/routeproof/routeproof/internal/files/table"

// Cells hands over each member of an object as a table would hold it. The members of an inner object go by "outer.inner".
func (v Value) Cells(take func(name, cell string)) {
	for name, value := range v.Members() {
		switch {
		case value.IsObject():
			value.Cells(func(inner, cell string) { take(name+"."+inner, cell) })
		case value.Exists():
			take(name, value.Cell())
		}
	}
}

// Cell returns a value as one cell of a table.
func (v Value) Cell() string {
	if !v.IsList() {
		return v.label()
	}
	var items []string
	for item := range v.Items() {
		items = append(items, item.label())
	}
	return table.JoinList(items)
}

// label returns an item of a list as text. An API gives an object with a name where a table has just the name.
func (v Value) label() string {
	if !v.IsObject() {
		return v.Text()
	}
	if name := v.Get("name"); name.Exists() {
		return name.Text()
	}
	return v.text
}

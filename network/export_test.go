package network

import "testing"

// AddTrialField adds, for one test, a field that no one has implemented. The demand with the id "trial" has it.
func AddTrialField(t *testing.T) {
	table, binding := fields, bindingFields
	t.Cleanup(func() { fields, bindingFields = table, binding })
	fields = append(Fields(), Field{Name: "trial", Kind: BoolField, at: func(d *Demand) any { return new(d.ID == "trial") }})
	bindingFields = FieldsIn(bindingRoles...)
}

func TestEveryFieldHasABit(t *testing.T) {
	if bit := fieldBit(fields[len(fields)-1].Name); bit == 0 {
		t.Errorf("a FieldSet cannot hold %d fields; give it another word", len(fields))
	}
}

package problem

import (
	"reflect"
	"slices"
	"testing"
)

// A field that Uses overlooked would reach engines that ignore it, and their answers would pass for optimal.
func TestEveryOptionalFieldIsOneOfFields(t *testing.T) {
	// Every engine has to take these. Prefer has no effect without Previous.
	basic := []string{"Rows", "Columns", "Cells", "RowStart", "ColumnIndex", "RowNames", "ColumnNames", "Objective", "Prefer"}
	var seen Fields
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Problem]()) {
		if field.Anonymous && field.Type.Kind() == reflect.Struct || slices.Contains(basic, field.Name) {
			continue
		}
		var p Problem
		setToSomething(t, reflect.ValueOf(&p).Elem().FieldByIndex(field.Index))
		uses := p.Uses()
		if uses == 0 || uses&(uses-1) != 0 || uses&seen != 0 {
			t.Errorf("Problem.%s needs a constant of its own in Fields, and a line in Uses", field.Name)
		} else if uses.First() == Fields(1<<31).First() {
			t.Errorf("Problem.%s needs a line in fieldNames", field.Name)
		}
		seen |= uses
	}
	if uses := new(Problem).Uses(); uses != 0 {
		t.Errorf("the zero problem uses %s", uses.First())
	}
}

func setToSomething(t *testing.T, v reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		v.SetBool(true)
	case kind == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
	case kind == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
	case kind == reflect.String:
		v.SetString("x")
	case v.CanInt() || v.CanUint() || v.CanFloat():
		v.Set(reflect.ValueOf(1).Convert(v.Type()))
	default:
		t.Fatalf("teach this test to set a %s", v.Type())
	}
}

package cli

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"assignq/internal/field"
	"assignq/internal/format"
)

// ProblemFlags are the flags of the table of fields.
type ProblemFlags struct {
	// Values points at a struct with a member for each of field.Options. Kong learns of flags only from
	// a struct's tags, so addProblemFlags builds one.
	Values any `embed:""`
}

// addProblemFlags fills in every ProblemFlags within a program's grammar.
func addProblemFlags(grammar reflect.Value) {
	if flags, ok := grammar.Addr().Interface().(*ProblemFlags); ok {
		flags.Values = reflect.New(problemFlagsType()).Interface()
		return
	}
	for member, value := range grammar.Fields() {
		if member.IsExported() && value.Kind() == reflect.Struct {
			addProblemFlags(value)
		}
	}
}

var problemFlagsType = sync.OnceValue(func() reflect.Type {
	var members []reflect.StructField
	for k, f := range field.Options {
		tag := fmt.Sprintf(`name:%q group:%q placeholder:%q sep:"none" help:%q`,
			strings.ReplaceAll(f.Option(), "_", "-"), f.Flag.Group, f.Flag.Placeholder, f.Flag.Help)
		members = append(members, reflect.StructField{Name: fmt.Sprint("F", k), Type: f.FlagType(), Tag: reflect.StructTag(tag)})
	}
	return reflect.StructOf(members)
})

// asks returns the flags that were given.
func (p *ProblemFlags) asks() format.Asks {
	asks := format.Asks{}
	for k, f := range field.Options {
		switch value := reflect.ValueOf(p.Values).Elem().Field(k); {
		case value.IsZero():
		case f.Flag.Repeats:
			asks[f.Option()] = value.Interface().([]string)
		default:
			asks[f.Option()] = []string{fmt.Sprint(reflect.Indirect(value).Interface())}
		}
	}
	return asks
}

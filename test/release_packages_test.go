package test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func outputIn(t *testing.T, folder string, words ...string) string {
	var said strings.Builder
	command := exec.Command(words[0], words[1:]...)
	command.Dir, command.Stderr = folder, &said
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", words[0], err, &said)
	}
	return strings.TrimSpace(string(output))
}

func (s surface) addPython(t *testing.T, source string) {
	script := fixture(t, "python_surface.py")
	for line := range strings.Lines(outputIn(t, filepath.Join(source, "python"), "python3", "-B", "-c", script)) {
		s.add("python", strings.TrimSpace(line))
	}
}

// addGo lists a package's exported names with their types, as the compiler sees them.
func (s surface) addGo(t *testing.T, source, path string) {
	compiled := outputIn(t, source, "go", "list", "-export", "-f", "{{.Export}}", path)
	open := func(string) (io.ReadCloser, error) { return os.Open(compiled) }
	pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(path)
	check(t, err)
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		prefix := "go " + pkg.Name() + "." + name
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			s.add(prefix, typeText(object.Type()), "=", object.Val().ExactString())
		case *types.TypeName:
			s.addGoType(prefix, object.Type())
		default:
			s.add(prefix, typeText(object.Type()))
		}
	}
}

func (s surface) addGoType(prefix string, named types.Type) {
	if types.Comparable(named) {
		s.add(prefix, "is comparable")
	}
	for receiver, of := range map[string]types.Type{"value": named, "pointer": types.NewPointer(named)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				s.add(prefix, receiver, "method", method.Obj().Name(), typeText(method.Type()))
			}
		}
	}
	record, isStruct := named.Underlying().(*types.Struct)
	if !isStruct {
		s.add(prefix, "is", typeText(named.Underlying()))
		return
	}
	for k := range record.NumFields() {
		if field := record.Field(k); field.Exported() {
			inJSON, _, _ := strings.Cut(reflect.StructTag(record.Tag(k)).Get("json"), ",")
			s.add(prefix, "field", field.Name(), typeText(field.Type()), fmt.Sprintf("%q", inJSON))
		}
	}
}

// typeText leaves out what callers cannot depend on: parameters' names, and which of our packages declares a type.
func typeText(of types.Type) string {
	if signature, ok := of.(*types.Signature); ok {
		unnamed := func(tuple *types.Tuple) *types.Tuple {
			var variables []*types.Var
			for variable := range tuple.Variables() {
				variables = append(variables, types.NewParam(token.NoPos, nil, "", variable.Type()))
			}
			return types.NewTuple(variables...)
		}
		parameters, results := unnamed(signature.Params()), unnamed(signature.Results())
		of = types.NewSignatureType(nil, nil, nil, parameters, results, signature.Variadic())
	}
	return types.TypeString(of, func(pkg *types.Package) string {
		if strings.HasPrefix(pkg.Path(), "assignq/") {
			return ""
		}
		return pkg.Path()
	})
}

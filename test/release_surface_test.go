package test

import (
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// surface is a set of the names on which users' programs depend, such as "flag enqueue --wait".
type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

// surface asks the programs, the database and the source in a folder what they offer under the release's names.
func (in *installation) surface(source string) []string {
	s := surface{}
	s.addFlags(in.sh, in.commands)
	s.addOutputs(in)
	s.addRoutes(in.t, in.ask("/openapi.json"))
	for _, match := range regexp.MustCompile(`(?m)^# TYPE (assignq_.*)`).FindAllStringSubmatch(in.ask("/metrics"), -1) {
		s.add("metric", match[1])
	}
	for line := range strings.Lines(in.ask(`SELECT format('column %s %s %s %s', table_name, ordinal_position, column_name, data_type)
		FROM information_schema.columns
		WHERE table_schema = 'assignq' AND table_name = ANY ('{` + strings.Join(in.views, ",") + `}')
		UNION ALL
		SELECT format('function %s(%s) %s', proname, pg_get_function_arguments(oid), pg_get_function_result(oid)) FROM pg_proc
		WHERE pronamespace = 'assignq'::regnamespace AND proname = ANY ('{` + strings.Join(in.functions, ",") + `}')`)) {
		s.add(strings.TrimSpace(line))
	}
	for _, path := range in.goPackages {
		s.addGo(in.t, source, path)
	}
	if in.hasPython {
		s.addPython(in.t, source)
	}
	return slices.Sorted(maps.Keys(s))
}

func (s surface) addFlags(sh shell, commands []string) {
	flags, variables := regexp.MustCompile(`(?m)^ {1,8}(?:(-\w), )?(--[\w-]+)`), regexp.MustCompile(`\$(ASSIGNQ_\w+)`)
	for _, command := range commands {
		help := sh.run(strings.Fields(command + " --help")...)
		for _, match := range flags.FindAllStringSubmatch(help, -1) {
			s.add("flag", command, match[2])
			if match[1] != "" {
				s.add("flag", command, match[1])
			}
		}
		for _, match := range variables.FindAllStringSubmatch(help, -1) {
			s.add("variable", command, match[1])
		}
	}
}

// takesUnlistedFlag reports whether an item is a flag that is still taken, as an alias is, though help leaves it out.
func takesUnlistedFlag(sh shell, item string) bool {
	command, isFlag := strings.CutPrefix(item, "flag ")
	return isFlag && !strings.Contains(sh.try("", strings.Fields(command+" --help")...).stderr, "unknown flag")
}

func (s surface) addOutputs(in *installation) {
	for _, output := range in.outputs {
		for _, question := range in.forEachBatch(output) {
			if isRoute(question) {
				s.addFields(in.t, output, in.ask(question))
				continue
			}
			for line := range strings.Lines(in.ask(question + " --format jsonl")) {
				s.addFields(in.t, output, line)
			}
			header, _, _ := strings.Cut(in.ask(question+" --format csv"), "\n")
			for column := range strings.SplitSeq(strings.TrimSpace(header), ",") {
				s.add("csv", output, column)
			}
		}
	}
}

var arrayIndex = regexp.MustCompile(`\[\d+\]`)

func (s surface) addFields(t *testing.T, source, text string) {
	for path := range leavesOf(t, text) {
		s.add("json", source, arrayIndex.ReplaceAllString(path, "[]"))
	}
}

// addRoutes trusts the spec, which the API's own tests hold to what is served.
func (s surface) addRoutes(t *testing.T, text string) {
	type parameter struct {
		Ref  string `json:"$ref"`
		Name string
	}
	var spec struct {
		Paths      map[string]map[string]json.RawMessage
		Components struct{ Parameters map[string]parameter }
	}
	check(t, json.Unmarshal([]byte(text), &spec))
	for path, operations := range spec.Paths {
		for _, method := range []string{"get", "post"} {
			if operations[method] == nil {
				continue
			}
			var operation struct{ Parameters []parameter }
			check(t, json.Unmarshal(operations[method], &operation))
			s.add("route", method, path)
			for _, p := range operation.Parameters {
				s.add("route", method, path, cmp.Or(p.Name, spec.Components.Parameters[strings.TrimPrefix(p.Ref, "#/components/parameters/")].Name))
			}
		}
	}
}

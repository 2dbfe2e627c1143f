package test

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"assignq/internal/testbed"
)

var releasedCommands = []string{
	"enqueue", "worker", "api", "assignq run", "assignq solve", "assignq up", "assignq generate", "assignq export-lp",
	"assignq batches", "assignq status", "assignq results", "assignq wait", "assignq cancel", "assignq retry", "assignq verify",
	"assignq prune", "assignq sql", "assignq migrate",
	"assignq keys create", "assignq keys list", "assignq keys revoke", "assignq keys set-rate", "assignq keys secret",
}

// surface is a set of the names on which users' programs depend, such as "flag enqueue --wait".
type surface map[string]bool

func (s surface) add(words ...string) { s[strings.Join(words, " ")] = true }

// surfaceOf asks the programs what they offer, over the recorded database.
func surfaceOf(t *testing.T, bed *testbed.Bed, sh shell) []string {
	s := surface{}
	s.addFlags(sh)
	s.addOutputs(t, sh)
	s.addHTTP(t, sh)
	for line := range strings.Lines(bed.SQL(t, `
		SELECT format('column %s %s %s %s', table_name, ordinal_position, column_name, data_type) FROM information_schema.columns
		WHERE table_schema = 'assignq' AND table_name IN ('`+strings.Join(releasedViews, "', '")+`')
		UNION ALL
		SELECT format('function %s(%s) %s', proname, pg_get_function_arguments(oid), prorettype::regtype) FROM pg_proc
		WHERE pronamespace = 'assignq'::regnamespace AND prorettype <> 'trigger'::regtype`)) {
		s.add(strings.TrimSpace(line))
	}
	return slices.Sorted(maps.Keys(s))
}

func (s surface) addFlags(sh shell) {
	flags, variables := regexp.MustCompile(`(?m)^ {1,8}(?:(-\w), )?(--[\w-]+)`), regexp.MustCompile(`\$(ASSIGNQ_\w+)`)
	for _, command := range releasedCommands {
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

func (s surface) addOutputs(t *testing.T, sh shell) {
	for _, command := range []string{"solve -", "results 1", "results 3", "status 1", "batches", "keys list"} {
		printed := func(format string) string {
			return sh.try(fixture(t, "problems.jsonl"), strings.Fields("assignq "+command+" --format "+format)...).stdout
		}
		for line := range strings.Lines(printed("jsonl")) {
			s.addFields(t, command, line)
		}
		header, _, _ := strings.Cut(printed("csv"), "\n")
		for column := range strings.SplitSeq(strings.TrimSpace(header), ",") {
			s.add("csv", command, column)
		}
	}
}

var arrayIndex = regexp.MustCompile(`\[\d+\]`)

func (s surface) addFields(t *testing.T, source, text string) {
	for path := range leavesOf(t, text) {
		s.add("json", source, arrayIndex.ReplaceAllString(path, "[]"))
	}
}

func (s surface) addHTTP(t *testing.T, sh shell) {
	address, err := testbed.FreeAddress()
	check(t, err)
	server := sh.start("api", "--listen", address)
	defer server.end(syscall.SIGTERM)
	server.awaitLog(t, "api started")
	get := func(path string) string {
		request, err := http.NewRequest(http.MethodGet, "http://"+address+path, nil)
		check(t, err)
		request.Header.Set("Authorization", "Bearer "+strings.TrimSpace(fixture(t, "key.txt")))
		response, err := http.DefaultClient.Do(request)
		check(t, err)
		defer response.Body.Close()
		body, err := io.ReadAll(response.Body)
		check(t, err)
		return string(body)
	}
	for _, path := range []string{"/v1/batches?limit=1", "/v1/batches/1", "/v1/batches/99", "/v1/key"} {
		s.addFields(t, path, get(path))
	}
	for _, match := range regexp.MustCompile(`(?m)^# TYPE (assignq_.*)`).FindAllStringSubmatch(get("/metrics"), -1) {
		s.add("metric", match[1])
	}
	s.addRoutes(t, get("/openapi.json"))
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

package api

import (
	"bytes"
	_ "embed" // for the spec
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"

	"assignq/internal/format"
	"assignq/internal/phrase"
	"assignq/internal/report"
)

// specOutline is the OpenAPI document but for the options of uploads and the output formats.
//
//go:embed openapi.json
var specOutline string

var spec = sync.OnceValue(func() []byte {
	return []byte(strings.NewReplacer(
		`{"$ref": "reading options"}`, string(describeSettings(readingSettings)),
		`{"$ref": "problem options"}`, string(describeSettings(problemSettings)),
		`"output formats"`, `"`+strings.Join(report.FormatNames(), `", "`)+`"`,
		`"table formats"`, `"`+strings.Join(tableFormats(), `", "`)+`"`,
		`"table media types": {}`, describeMediaTypes(),
	).Replace(specOutline))
})

func describeMediaTypes() string {
	var content []string
	for _, f := range report.Formats {
		mediaType, _, _ := strings.Cut(f.MediaType, ";")
		entry := fmt.Sprintf(`%q: {"schema": {"type": "string"}}`, mediaType)
		if f.Binary != "" {
			entry = fmt.Sprintf(`%q: {"schema": {"type": "string", "format": "binary"}}`, mediaType)
		}
		if takesAnyTable(f) && !slices.Contains(content, entry) {
			content = append(content, entry)
		}
	}
	return strings.Join(content, ", ")
}

// The readers' options: those that set a problem's fields, and those that say how to read a file.
var (
	problemSettings = slices.DeleteFunc(format.Settings(), isForReading)
	readingSettings = slices.DeleteFunc(format.Settings(), func(s format.Setting) bool { return !isForReading(s) })
)

func isForReading(setting format.Setting) bool { return setting.Group == "Reading files" }

type schema struct {
	Type  string   `json:"type"`
	Enum  []string `json:"enum,omitempty"`
	Items *schema  `json:"items,omitempty"`
}

// describeSettings writes the items of a list of parameters.
func describeSettings(settings []format.Setting) []byte {
	var parameters [][]byte
	for _, setting := range settings {
		values := &schema{Type: "string", Enum: setting.Choices}
		if setting.Repeats {
			values = &schema{Type: "array", Items: values}
		}
		described, _ := json.Marshal(values) // it holds only strings
		help := phrase.AppendJSONString(nil, setting.Help)
		const parameter = `{"name": %q, "in": "query", "description": %s, "schema": %s}`
		parameters = append(parameters, fmt.Appendf(nil, parameter, setting.Name, help, described))
	}
	return bytes.Join(parameters, []byte(",\n          "))
}

func showSpec(c *call) error {
	c.Out.Header().Set("Content-Type", "application/json")
	_, _ = c.Out.Write(spec())
	return nil
}

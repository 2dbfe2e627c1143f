package report

import (
	"assignq/internal/field"
	"assignq/internal/model"
	"assignq/internal/phrase"
)

// AppendProblem appends a job's problem as JSON that reads back the same, without a newline.
func AppendProblem(dst []byte, j *model.Job) []byte {
	dst = field.AppendGiven(phrase.AppendJSONString(append(dst, `{"id":`...), j.ID), j)
	if j.RowNames != nil {
		dst = appendList(append(dst, `,"row_names":`...), j.RowNames, phrase.AppendJSONString)
	}
	if j.ColumnNames != nil {
		dst = appendList(append(dst, `,"column_names":`...), j.ColumnNames, phrase.AppendJSONString)
	}
	return append(field.AppendCosts(appendTags(dst, j.Tags), j), '}')
}

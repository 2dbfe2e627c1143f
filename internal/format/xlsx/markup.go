package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	mainSchema  = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	linkSchema  = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	contentType = "application/vnd.openxmlformats-officedocument.spreadsheetml"

	typesXML = declaration + `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
		`<Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + contentType + `.sheet.main+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + contentType + `.styles+xml"/>%s</Types>`
	linksXML = declaration + `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` +
		`<Relationship Id="rId0" Type="` + linkSchema + `/%s" Target="%s"/>%s</Relationships>`
	workbookXML = declaration + `<workbook xmlns="` + mainSchema + `" xmlns:r="` + linkSchema + `">` +
		`<bookViews><workbookView/></bookViews><sheets>%s</sheets></workbook>`
	sheetXML = declaration + `<worksheet xmlns="` + mainSchema + `"><sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`
	stylesXML = declaration + `<styleSheet xmlns="` + mainSchema + `">` +
		`<numFmts count="1"><numFmt numFmtId="164" formatCode="[h]:mm:ss.000"/></numFmts>` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="5">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>` +
		`<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1" applyNumberFormat="1"/>` +
		`<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" quotePrefix="1"/>` +
		`<xf numFmtId="46" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
)

// The styles, in the order of cellXfs.
const (
	stylePlain = iota
	styleHeader
	styleInert // text that stays text even if someone edits the cell
	styleTime
	styleFineTime
)

const (
	secondsADay = 24 * 60 * 60
	// maxCellText is the most UTF-16 units that Excel allows in a cell.
	maxCellText = 32767
)

// Value is a cell to write. The zero value is an empty cell.
type Value struct {
	text     string
	number   float64
	isNumber bool
	style    int
}

// Text is a cell that is never taken for a formula or a number.
func Text(text string) Value {
	if text != "" && strings.IndexByte("=+-@", text[0]) >= 0 {
		return Value{text: text, style: styleInert}
	}
	return Value{text: text}
}

// Number is a cell with a finite number.
func Number(x float64) Value { return Value{number: x, isNumber: true} }

// Seconds is a cell with a duration. Excel cannot show a negative one, so that is written as text.
func Seconds(x float64) Value {
	switch {
	case x < 0:
		return Text(strconv.FormatFloat(x, 'f', -1, 64) + " s")
	case x != math.Trunc(x):
		return Value{number: x / secondsADay, isNumber: true, style: styleFineTime}
	}
	return Value{number: x / secondsADay, isNumber: true, style: styleTime}
}

func (v Value) width() int {
	if v.isNumber {
		return 11
	}
	return utf8.RuneCountInString(v.text)
}

// AppendColumnName appends the letters of a column that is counted from 0.
func AppendColumnName(dst []byte, column int) []byte {
	if column >= 26 {
		dst = AppendColumnName(dst, column/26-1)
	}
	return append(dst, byte('A'+column%26))
}

func appendRow(dst []byte, row int, values []Value) []byte {
	dst = append(strconv.AppendInt(append(dst, `<row r="`...), int64(row), 10), `">`...)
	for column, v := range values {
		if !v.isNumber && v.text == "" {
			continue
		}
		dst = strconv.AppendInt(AppendColumnName(append(dst, `<c r="`...), column), int64(row), 10)
		if v.style != stylePlain {
			dst = append(append(dst, `" s="`...), byte('0'+v.style))
		}
		if v.isNumber {
			dst = append(strconv.AppendFloat(append(dst, `"><v>`...), v.number, 'G', -1, 64), `</v></c>`...)
		} else {
			dst = append(appendText(append(dst, `" t="inlineStr"><is><t xml:space="preserve">`...), v.text),
				`</t></is></c>`...)
		}
	}
	return append(dst, `</row>`...)
}

func appendText(dst []byte, text string) []byte {
	length := 0
	for at, c := range text {
		if length += utf16.RuneLen(c); length >= maxCellText {
			return append(dst, "…"...)
		}
		switch {
		case c == '<' || c == '>' || c == '&':
			dst = fmt.Appendf(dst, "&#%d;", c)
		case c < ' ' && c != '\t' && c != '\n', c == 0xfffe, c == 0xffff, c == '_' && isEscape(text[at:]):
			dst = fmt.Appendf(dst, "_x%04X_", c)
		default:
			dst = utf8.AppendRune(dst, c)
		}
	}
	return dst
}

// isEscape reports whether text starts like _x000D_, Excel's way to write what XML cannot hold.
func isEscape(text string) bool {
	if len(text) < 7 || text[:2] != "_x" || text[6] != '_' {
		return false
	}
	_, err := strconv.ParseUint(text[2:6], 16, 16)
	return err == nil
}

package xlsx

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"assignq/internal/format/option"
	"assignq/internal/format/scan"
)

// maxListed bounds the sheets, links and formats of a workbook. Excel allows 65,490 formats.
const maxListed = 1 << 17

// Workbook is an open xlsx file.
type Workbook struct {
	Sheets []SheetInfo

	options  *option.Checked
	size     int64
	parts    map[string]*zip.File
	opened   map[string]bool
	unpacked int64
	strings  sharedStrings
	// kinds says what each cell format makes of a number.
	kinds    []Kind
	from1904 bool
	// uncalculated is set if the writer left the formulas for the spreadsheet program to work out.
	uncalculated bool
}

// SheetInfo names a worksheet.
type SheetInfo struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads a workbook's list of sheets, its strings and its formats, within the options' limits. The caller closes it.
func Open(file io.ReaderAt, size int64, o *option.Checked) (*Workbook, error) {
	archive, err := scan.OpenZip(file, size)
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	w := &Workbook{options: o, size: size, parts: map[string]*zip.File{}, opened: map[string]bool{}}
	for _, part := range archive.File {
		w.parts[partKey(part.Name)] = part
	}
	main := "xl/workbook.xml"
	err = w.links("", func(_, kind, target string) {
		if kind == "officeDocument" {
			main = target
		}
	})
	sheetParts, byKind := map[string]string{}, map[string]string{}
	if err == nil && w.parts[partKey(main)] != nil && strings.HasSuffix(main, ".xml") {
		err = w.links(main, func(id, kind, target string) {
			byKind[kind] = target
			if kind == "worksheet" {
				sheetParts[id] = target
			}
		})
	}
	if err != nil || len(sheetParts) == 0 {
		return nil, cmp.Or(err, errors.New("this zip file is not an xlsx workbook: "+
			"unpack it, or save the spreadsheet as .xlsx"))
	}
	if err := cmp.Or(w.readSheetList(main, sheetParts), w.readFormats(byKind["styles"]),
		w.readStrings(byKind["sharedStrings"])); err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

// Close frees the workbook's strings.
func (w *Workbook) Close() {
	w.strings.text.Reset()
	w.strings.bounds.Reset()
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// listed calls visit with each element of a part that only lists things. A missing part has none.
func (w *Workbook) listed(part string, visit func(e element)) error {
	if w.parts[partKey(part)] == nil {
		return nil
	}
	elements, size := 0, 0
	return w.scan(part, func(token xml.Token) error {
		if start, ok := token.(xml.StartElement); ok {
			for _, a := range start.Attr {
				size += len(a.Value)
			}
			if elements++; elements > 16*maxListed || size > 256*maxListed {
				return fmt.Errorf("the workbook's part %q is too large", part)
			}
			visit(element(start))
		}
		return nil
	})
}

// links visits what a part, or with "" the whole file, refers to.
func (w *Workbook) links(part string, visit func(id, kind, target string)) error {
	folder, name := path.Split(part)
	return w.listed(folder+"_rels/"+name+".rels", func(e element) {
		if target := e.attribute("Target"); strings.HasPrefix(target, "/") {
			visit(e.attribute("Id"), path.Base(e.attribute("Type")), target[1:])
		} else if target != "" {
			visit(e.attribute("Id"), path.Base(e.attribute("Type")), path.Join(folder, target))
		}
	})
}

func (w *Workbook) readSheetList(main string, sheetParts map[string]string) error {
	taken := map[string]bool{}
	return w.listed(main, func(e element) {
		switch e.Name.Local {
		case "workbookPr":
			w.from1904 = w.from1904 || e.flag("date1904")
		case "calcPr":
			// XlsxWriter asks for a calculation on loading, unless it is told that calculation is manual.
			w.uncalculated = e.flag("fullCalcOnLoad") || e.attribute("calcId") == "124519" && e.attribute("calcOnSave") == "0"
		case "sheet":
			if part, isWorksheet := sheetParts[e.attribute("id")]; isWorksheet && !taken[partKey(part)] {
				taken[partKey(part)] = true
				w.Sheets = append(w.Sheets,
					SheetInfo{unescape(e.attribute("name")),
						strings.HasSuffix(strings.ToLower(e.attribute("state")), "hidden"), part})
			}
		}
	})
}

func (w *Workbook) readFormats(part string) error {
	codes, list := map[string]string{}, ""
	return w.listed(part, func(e element) {
		switch name := e.Name.Local; {
		case name == "numFmts" || name == "cellXfs" || name == "cellStyleXfs" || name == "dxfs":
			list = name
		case name == "numFmt" && list == "numFmts":
			codes[e.attribute("numFmtId")] = e.attribute("formatCode")
		case name == "xf" && list == "cellXfs":
			id, _ := strconv.Atoi(e.attribute("numFmtId")) // without one, the format is General
			w.kinds = append(w.kinds, formatKind(id, codes[e.attribute("numFmtId")]))
		}
	})
}

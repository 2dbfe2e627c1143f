package xlsx

import (
	"encoding/xml"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// Kind says what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	KindNumber Kind = iota // Text is the stored number, whatever its format shows
	KindTime               // Seconds is set
	KindDate               // Text is the date, as in 2024-03-01
	KindText
	KindError // Text is an error such as #DIV/0!, or Uncalculated
)

// Uncalculated is the text of a formula that has no stored value, or only the 0 that libraries store in place of one.
const Uncalculated = "=…"

// Cell is a cell that is not empty. Rows and columns count from 0.
type Cell struct {
	Row, Column int
	Kind        Kind
	Text        string
	Seconds     float64
	// Hidden is set if the cell's row or column is.
	Hidden bool
}

const maxColumns = 1 << 14

var errOutOfOrder = errors.New("the workbook is damaged: a cell's address is missing, impossible or out of order")

// cellScanner follows the XML of a worksheet.
type cellScanner struct {
	*Workbook
	visit         func(Cell) error
	row, column   int
	hiddenRow     bool
	hiddenColumns [][2]int
	// These describe the cell that is open.
	open, formula, hasValue bool
	storedType              string
	style                   int
	text                    richText
}

// Cells calls visit with each cell of a sheet, row by row from the left, until it returns an error.
func (w *Workbook) Cells(sheet SheetInfo, visit func(Cell) error) error {
	s := cellScanner{Workbook: w, visit: visit, row: -1}
	return w.scan(sheet.part, func(token xml.Token) error {
		switch token := token.(type) {
		case xml.StartElement:
			if err := s.start(element(token)); err != nil {
				return err
			}
		case xml.EndElement:
			if token.Name.Local == "c" && s.open {
				s.open = false
				return s.endCell()
			}
		}
		if !s.open {
			return nil
		}
		return s.text.add(token)
	})
}

func (s *cellScanner) start(e element) error {
	switch e.Name.Local {
	case "col":
		if e.flag("hidden") && len(s.hiddenColumns) < 64 {
			first, _ := strconv.Atoi(e.attribute("min")) // a bad range hides nothing
			last, _ := strconv.Atoi(e.attribute("max"))
			s.hiddenColumns = append(s.hiddenColumns, [2]int{first - 1, last - 1})
		}
	case "row":
		if e.Name.Space == "xdr" { // where a control is anchored
			return nil
		}
		row := s.row + 1
		if number := e.attribute("r"); number != "" {
			row, _ = strconv.Atoi(number) // a bad number is out of order
			row--
		}
		if row <= s.row || row >= math.MaxInt32 {
			return errOutOfOrder
		}
		s.row, s.column, s.hiddenRow = row, -1, e.flag("hidden")
	case "c":
		column := s.column + 1
		if address := e.attribute("r"); address != "" {
			column = columnOf(address)
		}
		if s.row < 0 || column <= s.column || column >= maxColumns {
			return errOutOfOrder
		}
		s.column, s.storedType = column, e.attribute("t")
		s.style, _ = strconv.Atoi(e.attribute("s")) // without one, the style is the first
		s.open, s.formula, s.hasValue = true, false, false
		s.text.take()
	case "f":
		s.formula = true
	case "v":
		s.hasValue = true
	}
	return nil
}

func columnOf(address string) int {
	column := 0
	for _, c := range []byte(address[:min(len(address), 4)]) {
		if c < 'A' || c > 'Z' {
			break
		}
		column = column*26 + int(c-'A') + 1
	}
	return column - 1
}

func (s *cellScanner) endCell() error {
	cell := Cell{Row: s.row, Column: s.column, Kind: KindText, Text: string(s.text.take()), Hidden: s.hiddenRow}
	for _, hidden := range s.hiddenColumns {
		cell.Hidden = cell.Hidden || hidden[0] <= s.column && s.column <= hidden[1]
	}
	switch {
	case s.formula && cell.Text == "" && (s.storedType != "str" || !s.hasValue),
		s.formula && s.uncalculated && cell.Text == "0":
		cell.Kind, cell.Text = KindError, Uncalculated
	case cell.Text == "":
	case s.storedType == "s":
		var err error
		if cell.Text, err = s.strings.at(cell.Text); err != nil {
			return err
		}
	case s.storedType == "e":
		cell.Kind = KindError
	case s.storedType == "b":
		cell.Text = strings.ToUpper(strconv.FormatBool(cell.Text != "0"))
	case s.storedType == "" || s.storedType == "n":
		s.applyFormat(&cell)
	default:
		cell.Text = unescape(cell.Text)
	}
	if cell.Text == "" {
		return nil
	}
	return s.visit(cell)
}

func (s *cellScanner) applyFormat(cell *Cell) {
	cell.Kind = KindNumber
	if s.style < 0 || s.style >= len(s.kinds) || s.kinds[s.style] == KindNumber {
		return
	}
	days, err := strconv.ParseFloat(cell.Text, 64)
	if err != nil || !(math.Abs(days) < 3e6) { // Excel's calendar ends there
		return
	}
	if cell.Kind = s.kinds[s.style]; cell.Kind == KindTime {
		// A time is stored in days, so it is a little off. Excel itself goes down to milliseconds.
		cell.Seconds = math.Round(days*secondsADay*1e4) / 1e4
		return
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if s.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(days*secondsADay)), 0).UTC()
	cell.Text = strings.TrimSuffix(moment.Format(time.DateTime), " 00:00:00")
}

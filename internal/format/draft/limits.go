package draft

import (
	"math"

	"assignq/internal/phrase"
)

// CheckDense fails the job if a dense matrix of this size is past the limits.
func (d *Draft) CheckDense(rows, columns int64) {
	if d.Holds == Points {
		d.CheckPoints(int(rows), int(columns))
	}
	if most := d.Options.Limits.MaxCells; max(rows, 1) > most/max(columns, 1) || max(rows, columns) >= math.MaxInt32 {
		d.Fail("a matrix of %s × %s is past the limit of %s cells ({max_cells})",
			phrase.Count(rows), phrase.Count(columns), phrase.Count(most))
	}
}

// CheckCells fails the job if it has too many cells, whatever its shape turns out to be.
func (d *Draft) CheckCells(cells int64) {
	if most := d.Options.Limits.MaxCells; cells > most {
		d.Fail("the matrix is past the limit of %s cells ({max_cells})", phrase.Count(most))
	}
}

// CheckLines fails the job if a side is too long.
func (d *Draft) CheckLines(rows, columns int64) {
	if most := d.Options.Limits.MaxLines; max(rows, columns) > most {
		d.Fail("a matrix of %s × %s is past the limit of %s lines a side ({max_lines})",
			phrase.Count(rows), phrase.Count(columns), phrase.Count(most))
	}
}

// CheckEntries fails the job if a sparse matrix has too many.
func (d *Draft) CheckEntries(entries int64) {
	if most := d.Options.Limits.MaxEntries; entries > most {
		d.Fail("the matrix is past the limit of %s entries ({max_entries})", phrase.Count(most))
	}
}

// CheckList fails the job if a list of names, loads or pairs has too many items, or too much text.
func (d *Draft) CheckList(what string, items int, textBytes int64) {
	if limits := &d.Options.Limits; textBytes > limits.MaxLineBytes {
		d.Fail("%s is past the limit of %s bytes ({max_line_bytes})", what, phrase.Count(limits.MaxLineBytes))
	} else if int64(items) > limits.MaxLines {
		d.Fail("%s is past the limit of %s items ({max_lines})", what, phrase.Count(limits.MaxLines))
	}
}

// CheckPoints fails the job if one side's points are past the limits.
func (d *Draft) CheckPoints(points, dimensions int) {
	switch limits := &d.Options.Limits; {
	case int64(points) > limits.MaxPoints:
		d.Fail("the points are past the limit of %s a side ({max_points})", phrase.Count(limits.MaxPoints))
	case int64(dimensions) > limits.MaxDimensions:
		d.Fail("a point is past the limit of %s coordinates ({max_dimensions})", phrase.Count(limits.MaxDimensions))
	case int64(points)*int64(dimensions) > limits.MaxCells:
		d.Fail("the points' coordinates are past the limit of %s cells ({max_cells})", phrase.Count(limits.MaxCells))
	}
}

// Package option holds what users can say about their input, at every door: the fields that jobs get
// by default, how files are read, and the limits. Each field's tags describe its flag.
package option

// Options says how to read files, and what jobs get when they do not say for themselves.
// The zero value means the defaults.
type Options struct {
	Asks Asks `embed:""`

	InputFormat string   `group:"Reading files" placeholder:"FORMAT" help:"Skip detection: json, jsonl, csv, tsv, text, xlsx, orlib, orlib-dense, orlib-sparse, mtx, dimacs, npy or npz."`
	Layout      string   `group:"Reading files" placeholder:"LAYOUT" help:"How a table is laid out: grid, long (row, column, cost) or choices (a name, then first choice, second choice and so on)."`
	Fields      []string `group:"Reading files" placeholder:"NAME" help:"The columns of a long table as ROW,COLUMN,COST, by title or number; or the key of the matrix in a JSON object or .npz file."`
	Score       []string `group:"Reading files" placeholder:"WORD=COST" sep:"none" help:"The cost of a word in a table, such as Preferred=1 or Unavailable=never. May be repeated."`
	GridNames   string   `group:"Reading files" placeholder:"SIDES" help:"Which sides of a grid have names: both, rows, columns or none."`
	Separator   string   `group:"Reading files" placeholder:"CHAR" help:"What parts the cells of a table: comma, semicolon, tab, space, pipe or one character."`
	Decimal     string   `group:"Reading files" placeholder:"MARK" help:"The decimal mark in tables: point or comma."`
	Clock       string   `group:"Reading files" placeholder:"UNITS" help:"What a time such as 1:30 means: h:mm or m:ss."`
	Blank       string   `group:"Reading files" placeholder:"MEANING" help:"What a blank cell means: forbidden (default, with a warning) or zero."`
	Totals      string   `group:"Reading files" placeholder:"ACTION" help:"What to do with a row or column that looks like a total: drop or keep."`
	Ignore      []string `group:"Reading files" placeholder:"NAME" help:"Leave the rows and columns of these names out of a table."`
	Encoding    string   `group:"Reading files" placeholder:"NAME" help:"Encoding of text without a byte-order mark, such as utf-8, windows-1250 or shift_jis."`
	Sheet       string   `group:"Reading files" placeholder:"NAME" help:"Read only this sheet of a workbook."`
	JobID       string   `group:"Reading files" name:"job-id" placeholder:"ID" help:"The id of a file's one job, if it names none. Several jobs get ids that start with it."`

	Limits Limits `embed:""`
	// Wording is how messages name an option. Nil means AsFlag.
	Wording Wording `kong:"-"`
}

// Validate reports the first bad value.
func (o *Options) Validate() error {
	_, err := o.Check()
	return err
}

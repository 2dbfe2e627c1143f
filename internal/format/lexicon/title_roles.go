package lexicon

import (
	"slices"
	"strings"
)

// The words of each role in the long form, the surest first.
var (
	rowWords = strings.Fields(`row i from source origin var1 person people worker agent employee staff name student
		driver courier vehicle technician nurse resource operator member user applicant candidate player swimmer
		crew team truck left src rider teacher doctor engineer reviewer tutor mentor volunteer pilot contractor
		supplier vendor salesperson robot taxi bus van badge emp zeile mitarbeiter arbeiter fahrer von ligne
		personne employé nom fila persona trabajador empleado nombre riga nome naam medewerker`)
	columnWords = strings.Fields(`column col j to target destination var2 task course shift order machine project
		role position slot station route room activity customer item school site location event stroke variable
		right job dst dest spalte aufgabe auftrag schicht maschine nach colonne tâche poste columna tarea colonna
		tarefa taak`)
	costWords = strings.Fields(`cost value weight time duration price distance score profit minute min second hour
		km preference rating rank utility benefit penalty amount freq val dist eta hrs meter metre mile c w x kosten
		wert zeit dauer preis minuten coût cout valeur durée temps prix costo coste valor tiempo custo`)
	problemWords = strings.Fields(`problem instance scenario batch case matrix dataset run job id problème problema
		szenario instanz`)
)

// Roles says which columns of a table in the long form hold what. A role that none has is -1.
type Roles struct{ Row, Column, Cost, Problem int }

// Uses reports whether a column has a role.
func (r Roles) Uses(column int) bool {
	return column == r.Row || column == r.Column || column == r.Cost || column == r.Problem
}

// Complete reports whether the three roles that every entry needs have columns.
func (r Roles) Complete() bool { return min(r.Row, r.Column, r.Cost) >= 0 }

// RolesOf gives each role to the column whose title is the surest word for it.
func RolesOf(titles []string) Roles {
	plain := make([]string, len(titles))
	for column, title := range titles {
		plain[column] = Plain(title)
	}
	r := Roles{-1, -1, -1, -1}
	surest := func(words []string) int {
		found, best := -1, len(words)
		for column, word := range plain {
			if rank := slices.Index(words, word); rank >= 0 && rank < best && !r.Uses(column) {
				found, best = column, rank
			}
		}
		return found
	}
	r.Cost = surest(costWords)
	r.Row = surest(rowWords)
	r.Column = surest(columnWords)
	// Two words of one side, as in "job, machine, time", go by their order.
	if other := surest(columnWords); r.Row < 0 && other >= 0 {
		r.Row, r.Column = min(other, r.Column), max(other, r.Column)
	}
	r.Problem = surest(problemWords)
	return r
}

// IsCost reports whether a title is a word for costs, such as "Minutes".
func IsCost(title string) bool { return slices.Contains(costWords, Plain(title)) }

// IsLongHeader reports whether a line is the header of the long form, however it is parted.
func IsLongHeader(line []byte) bool {
	titles := strings.FieldsFunc(string(line[:min(len(line), 200)]), func(c rune) bool {
		return strings.ContainsRune(",;\t |", c)
	})
	roles := RolesOf(titles)
	return roles.Complete() && (len(titles) == 3 || len(titles) == 4 && roles.Problem >= 0)
}

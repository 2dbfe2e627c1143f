package format

import (
	"slices"
	"strings"
	"unicode"

	"assignq/internal/phrase"
)

// These lists hold what tables call their parts, in the languages that spreadsheets are most
// often written in. A word that is missing costs a question or a warning, and no more.

// The words of each role in the long form, the surest first.
var (
	rowWords = strings.Fields(`row i from source origin var1 person people worker agent employee staff name student driver courier vehicle
		technician nurse resource operator member user applicant candidate player swimmer crew team truck left
		src rider teacher doctor engineer reviewer tutor mentor volunteer pilot contractor supplier vendor salesperson robot taxi bus van badge emp
		zeile mitarbeiter arbeiter fahrer von ligne personne employé nom fila persona trabajador empleado nombre riga nome naam medewerker`)
	columnWords = strings.Fields(`column col j to target destination var2 task course shift order machine project role position slot station
		route room activity customer item school site location event stroke variable right job
		dst dest
		spalte aufgabe auftrag schicht maschine nach colonne tâche poste columna tarea colonna tarefa taak`)
	costWords = strings.Fields(`cost value weight time duration price distance score profit minute min second hour km preference rating rank
		utility benefit penalty amount freq val dist eta hrs meter metre mile c w x
		kosten wert zeit dauer preis minuten coût cout valeur durée temps prix costo coste valor tiempo custo`)
	problemWords = strings.Fields(`problem instance scenario batch case matrix dataset run job id problème problema szenario instanz`)
)

var (
	// idWords head a column of numbers that are not costs.
	idWords = wordSet(`id no nr num number index idx key code label # № unnamed`)
	// cornerWords say what the names below them are.
	cornerWords = wordSet(`id no nr num number index idx key code label # № unnamed cost costs kosten who`,
		slices.DeleteFunc(slices.Concat(rowWords, columnWords), func(word string) bool { return len(word) < 3 || word == "left" || word == "right" })...)
	remarkWords = wordSet(`note comment remark description unit currency notiz bemerkung kommentar`)
	unitWords   = wordSet(`unit min minute s sec second h hr hour day km m mi kg eur usd gbp text`)

	sumWords = wordSet(`total totale totaal totalt totaux totales sum summe summa somme suma soma gesamt gesamtsumme insgesamt gesamtergebnis subtotal
		zwischensumme razem celkem yhteensä összesen toplam итого всего сумма 合计 总计 合計 総計 總計 합계 σ ∑`)
	// statisticWords name other lines that are worked out from the costs.
	statisticWords = wordSet(`average avg mean median minimum maximum durchschnitt mittelwert moyenne promedio`)
	// extremeWords name lines that may hold the least or the largest of the others' costs.
	extremeWords = wordSet(`min max best worst lowest highest cheapest fastest slowest`)
	// suspectWords name lines that often stand beside a cost matrix, but could be someone's name.
	suspectWords = wordSet(`supply demand capacity all min count kapazität required assigned available`)
	// attributeWords name a fact about a person or a task, and are hardly ever the name of one.
	attributeWords = wordSet(`age salary wage seniority tenure experience fte headcount capacity supply demand availability available required
		zip zipcode postcode latitude longitude quantity qty priority deadline quota
		gehalt lohn stundenlohn stundensatz kapazität bedarf personalnummer âge salaire capacité edad salario sueldo capacidad`)
	// measureWords may name such a fact, as in "Hourly rate", or a task, as in "Phone".
	measureWords = wordSet(`rate pay cost price fee budget hour year level grade rank rating score weight height size limit max min maximum minimum
		count seat slot phone code factor efficiency speed skill all assigned alter taux tarif tarifa`)
	// measuredWords make a measure sure to be one.
	measuredWords = wordSet(`hourly daily weekly monthly annual yearly pay hour day max maximum min minimum per birth contract contracted`)
)

// titleSign weighs what a line's name says against its being costs.
func titleSign(title string) int {
	words := titleWords(title)
	if len(words) == 0 || len(words) > 4 {
		return 0
	}
	head := words[len(words)-1]
	if k := slices.IndexFunc(words, func(word string) bool { return word == "per" || word == "of" }); k > 0 && !attributeWords[head] {
		head = words[k-1]
	}
	switch {
	case attributeWords[head], slices.Contains([]string{"id", "no", "nr", "number", "#", "№"}, head):
		return sureSign
	case !measureWords[head]:
		return 0
	case slices.ContainsFunc(words, func(word string) bool { return word != head && measuredWords[word] }):
		return sureSign
	}
	return goodSign
}

func wordSet(words string, more ...string) map[string]bool {
	set := map[string]bool{}
	for _, word := range append(strings.Fields(words), more...) {
		set[word] = true
	}
	return set
}

// wordsOf parts a title into words in lower case, such as "worker" and "id" for WorkerID.
func wordsOf(title string) []string {
	var words []string
	start, previous := -1, ' '
	for at, c := range title + " " {
		inWord := unicode.IsLetter(c) || unicode.IsDigit(c) || c == '#' || c == '№' || c == '∑'
		if start >= 0 && (!inWord || unicode.IsUpper(c) && unicode.IsLower(previous)) {
			words, start = append(words, singular(strings.ToLower(title[start:at]))), -1
		}
		if inWord && start < 0 {
			start = at
		}
		previous = c
	}
	return words
}

// titleWords is wordsOf a title, without a unit or remark in brackets.
func titleWords(title string) []string {
	if at := strings.IndexAny(title, "(["); at > 0 {
		title = title[:at]
	}
	return wordsOf(phrase.Shorten(title, 80))
}

func singular(word string) string {
	if len(word) > 3 && word != "temps" && word != "totales" && !strings.HasSuffix(word, "ss") {
		return strings.TrimSuffix(word, "s")
	}
	return word
}

// plainWord is the word that a title comes down to: "worker" for "Worker ID", "cost" for "Costs (EUR)".
// It is empty if there are no words, and has a space in it if there are several.
func plainWord(title string) string {
	words := titleWords(title)
	if len(words) == 2 && (idWords[words[1]] || words[1] == "name" || unitWords[words[1]] || words[0] == "unnamed") {
		return words[0]
	}
	if len(words) == 2 && slices.Contains(costWords[:8], words[1]) && !sumWords[words[0]] { // as in "travel time"
		return words[1]
	}
	return strings.Join(words, " ")
}

// isCorner reports whether text says what a grid's names are, as "Worker" or "from \ to" does.
func isCorner(text string) bool {
	if words := wordsOf(phrase.Shorten(text, 80)); strings.ContainsAny(text, `/\`) && len(words) > 1 {
		return strings.Contains(text, `\`) || cornerWords[words[0]] || cornerWords[words[len(words)-1]]
	}
	return cornerWords[plainWord(text)] || endsInID(text)
}

// endsInID reports whether a title is like "Badge no." or "plant_id", whatever it is that is numbered.
func endsInID(title string) bool {
	words := wordsOf(phrase.Shorten(title, 80))
	return len(words) > 1 && idWords[words[len(words)-1]]
}

// isTotal reports whether a name is like "Total", "Grand total", "Sum of hours" or "Average".
func isTotal(name string) bool {
	if len(name) > 60 || isOneCode(name) {
		return false
	}
	words := wordsOf(name)
	return len(words) > 0 && (sumWords[words[0]] || sumWords[words[len(words)-1]] || len(words) <= 2 && statisticWords[words[0]])
}

// isOneCode is a shortcut for names such as w17 or Task3, which are one word and in no list.
func isOneCode(name string) bool {
	for at := 1; at < len(name); at++ {
		if name[at]-'0' > 9 && name[at]-'a' >= 26 {
			return false
		}
	}
	return len(name) > 1 && name[len(name)-1]-'0' <= 9
}

// isLongHeader reports whether a comment is really the header of the long form.
func isLongHeader(comment []byte) bool {
	titles := strings.FieldsFunc(string(comment[:min(len(comment), 200)]), func(c rune) bool { return strings.ContainsRune(",;\t |", c) })
	layout := rolesByTitle(titles)
	return len(titles) <= 4 && min(layout.row, layout.column, layout.cost) >= 0 && (len(titles) == 3 || layout.problem >= 0)
}

// alike reports whether two names are of one series, as W1 and W2, or A and B, are.
func alike(a, b string) bool {
	stem := func(name string) string {
		words := strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) })
		if len(words) == 0 || len([]rune(name)) == 1 {
			return "a letter"
		}
		return strings.ToLower(words[0])
	}
	series := func(name string) bool { return !cornerWords[plainWord(name)] }
	return a == b || stem(a) == stem(b) && series(a)
}

package lexicon

import (
	"slices"
	"strings"
	"unicode"

	"assignq/internal/phrase"
)

var (
	// idWords head a column of numbers that are not costs.
	idWords = wordSet(`id no nr num number index idx key code label # № unnamed`)
	// cornerWords say what the names below them are.
	cornerWords = wordSet(`id no nr num number index idx key code label # № unnamed cost costs kosten who`,
		slices.DeleteFunc(slices.Concat(rowWords, columnWords),
			func(word string) bool { return len(word) < 3 || word == "left" || word == "right" })...)
	remarkWords = wordSet(`note comment remark description unit currency notiz bemerkung kommentar`)
	unitWords   = wordSet(`unit min minute s sec second h hr hour day km m mi kg eur usd gbp text`)

	sumWords = wordSet(`total totale totaal totalt totaux totales sum summe summa somme suma soma gesamt gesamtsumme
		insgesamt gesamtergebnis subtotal zwischensumme razem celkem yhteensä összesen toplam итого всего сумма 合计
		总计 合計 総計 總計 합계 σ ∑`)
	// statisticWords name other lines that are worked out from the costs.
	statisticWords = wordSet(`average avg mean median minimum maximum durchschnitt mittelwert moyenne promedio`)
	// extremeWords name lines that may hold the least or the largest of the others' costs.
	extremeWords = wordSet(`min max best worst lowest highest cheapest fastest slowest`)
	// suspectWords name lines that often stand beside a cost matrix, but could be someone's name.
	suspectWords = wordSet(`supply demand capacity all min count kapazität required assigned available`)
	// attributeWords name a fact about a person or a task, and are hardly ever the name of one.
	attributeWords = wordSet(`age salary wage seniority tenure experience fte headcount capacity supply demand
		availability available required zip zipcode postcode latitude longitude quantity qty priority deadline quota
		gehalt lohn stundenlohn stundensatz kapazität bedarf personalnummer âge salaire capacité edad salario sueldo
		capacidad`)
	// measureWords may name such a fact, as in "Hourly rate", or a task, as in "Phone".
	measureWords = wordSet(`rate pay cost price fee budget hour year level grade rank rating score weight height
		size limit max min maximum minimum count seat slot phone code factor efficiency speed skill all assigned
		alter taux tarif tarifa`)
	// measuredWords make a measure sure to be one.
	measuredWords = wordSet(`hourly daily weekly monthly annual yearly pay hour day max maximum min minimum per
		birth contract contracted`)
)

// Evidence that a line is not costs is weighed. It takes one sure sign, or a good sign and any other.
const (
	SlightSign = 1
	GoodSign   = 2
	SureSign   = 3
)

// countTitles name how many pairs a line takes. In the singular, some are tasks.
var countTitles = wordSet(`slots seats places spots shifts vacancies openings positions count workload plätze anzahl`)

// Sign weighs what a line's name says against its being costs.
func Sign(title string) int {
	words := mainWords(title)
	if len(words) == 0 || len(words) > 4 {
		return 0
	}
	head := words[len(words)-1]
	if k := slices.IndexFunc(words, func(word string) bool { return word == "per" || word == "of" }); k > 0 &&
		!attributeWords[head] {
		head = words[k-1]
	}
	switch {
	case countTitles[strings.ToLower(title)], attributeWords[head],
		slices.Contains([]string{"id", "no", "nr", "number", "#", "№"}, head):
		return SureSign
	case !measureWords[head]:
		return 0
	case slices.ContainsFunc(words, func(word string) bool { return word != head && measuredWords[word] }):
		return SureSign
	}
	return GoodSign
}

func wordSet(words string, more ...string) map[string]bool {
	set := map[string]bool{}
	for _, word := range append(strings.Fields(words), more...) {
		set[word] = true
	}
	return set
}

// Words parts a title into words in lower case, such as "worker" and "id" for WorkerID.
func Words(title string) []string {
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

// mainWords is Words a title, without a unit or remark in brackets.
func mainWords(title string) []string {
	if at := strings.IndexAny(title, "(["); at > 0 {
		title = title[:at]
	}
	return Words(phrase.Shorten(title, 80))
}

func singular(word string) string {
	if len(word) > 3 && word != "temps" && word != "totales" && !strings.HasSuffix(word, "ss") {
		return strings.TrimSuffix(word, "s")
	}
	return word
}

// Plain is the word that a title comes down to: "worker" for "Worker ID", "cost" for "Costs (EUR)".
// It is empty if there are no words, and has a space in it if there are several.
func Plain(title string) string {
	words := mainWords(title)
	if len(words) == 2 && (idWords[words[1]] || words[1] == "name" || unitWords[words[1]] || words[0] == "unnamed") {
		return words[0]
	}
	if len(words) == 2 && slices.Contains(costWords[:8], words[1]) && !sumWords[words[0]] { // as in "travel time"
		return words[1]
	}
	return strings.Join(words, " ")
}

// IsCorner reports whether text says what a grid's names are, as "Worker" or "from \ to" does.
func IsCorner(text string) bool {
	if words := Words(phrase.Shorten(text, 80)); strings.ContainsAny(text, `/\`) && len(words) > 1 {
		return strings.Contains(text, `\`) || cornerWords[words[0]] || cornerWords[words[len(words)-1]]
	}
	return cornerWords[Plain(text)] || EndsInID(text)
}

// EndsInID reports whether a title is like "Badge no." or "plant_id", whatever it is that is numbered.
func EndsInID(title string) bool {
	words := Words(phrase.Shorten(title, 80))
	return len(words) > 1 && idWords[words[len(words)-1]]
}

// IsTotal reports whether a name is like "Total", "Grand total", "Sum of hours" or "Average".
func IsTotal(name string) bool {
	if len(name) > 60 {
		return false
	}
	words := Words(name)
	return len(words) > 0 && (sumWords[words[0]] || sumWords[words[len(words)-1]] || len(words) <= 2 && statisticWords[words[0]])
}

// Alike reports whether two names are of one series, as W1 and W2, or A and B, are.
func Alike(a, b string) bool {
	stem := func(name string) string {
		words := strings.FieldsFunc(name, func(c rune) bool { return !unicode.IsLetter(c) })
		if len(words) == 0 || len([]rune(name)) == 1 {
			return "a letter"
		}
		return strings.ToLower(words[0])
	}
	series := func(name string) bool { return !cornerWords[Plain(name)] }
	return a == b || stem(a) == stem(b) && series(a)
}

// IsID reports whether a title heads numbers that are not costs.
func IsID(title string) bool { return idWords[Plain(title)] }

// IsRemark reports whether a title heads notes.
func IsRemark(title string) bool { return remarkWords[Plain(title)] }

// IsUnit reports whether a cell below a title could be its unit.
func IsUnit(text string) bool {
	return Plain(text) == "" || strings.ContainsAny(text[:1], "([") || unitWords[Plain(text)]
}

// IsSuspect reports whether a name is of a line that often stands beside a cost matrix, such as "Supply".
func IsSuspect(name string) bool { return suspectWords[Plain(name)] }

// IsExtreme reports whether a name has a word such as "Max" or "Best".
func IsExtreme(name string) bool { return hasWord(Words(phrase.Shorten(name, 80)), extremeWords) }

// IsQualifiedTotal reports whether a name that IsTotal has other words too, as a place's name would.
func IsQualifiedTotal(name string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool {
		return !sumWords[word] && !statisticWords[word] && !unitWords[word] && !slices.Contains(costWords, word) &&
			word != "grand" && word != "sub"
	})
}

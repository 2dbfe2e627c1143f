package lexicon

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/phrase"
)

// This file knows the titles of forms, of tables of loads and of tables of points.

var (
	stampWords = wordSet(`timestamp zeitstempel horodateur tijdstempel submitted`, "time stamp", "marca temporal",
		"submitted at", "submission time", "submission date")
	nameWords = wordSet(`name surname firstname lastname fullname vorname nachname nom prénom nombre apellido nome
		cognome naam`)

	choiceWords = wordSet(`choice pref preference preferred wish pick rank ranked priority prio favourite favorite
		wahl wunsch priorität präferenz choix voeu vœu opción opcion preferencia scelta escolha keuze voorkeur`)
	ordinals = [][]string{
		strings.Fields(`first erst erste erster premier première primera prima primeira eerste top`),
		strings.Fields(`second zweit zweite zweiter deuxième segunda seconda tweede`),
		strings.Fields(`third dritt dritte dritter troisième tercera terza terceira derde`),
		strings.Fields(`fourth viert vierte vierter quatrième cuarta quarta vierde`),
		{"fifth"}, {"sixth"}, {"seventh"}, {"eighth"}, {"ninth"}, {"tenth"},
	}
	digitRun  = regexp.MustCompile(`(?i)(\d+)(st|nd|rd|th|er|ère|ème|e|ª|º)?`)
	compound  = regexp.MustCompile(`(?i)(wunsch|wahl)`)
	bracketed = regexp.MustCompile(`\[([^\[\]]+)\]\s*$`)

	leastWords = wordSet(`min minimum least fewest smallest lowest lower mindestens minimal mínimo minimo`)
	mostWords  = wordSet(`max maximum most greatest largest biggest highest upper cap capacity limit quota seat
		place slot spot höchstens maximal kapazität plätze capacité máximo capacidad`)
	exactWords = wordSet(`exactly required needed`)

	latitudeWords  = wordSet(`lat latitude latitud latitudine breite breitengrad`)
	longitudeWords = wordSet(`lon lng long longitude longitud longitudine länge längengrad`)
)

func hasWord(words []string, set map[string]bool) bool {
	return slices.ContainsFunc(words, func(word string) bool { return set[word] })
}

// IsStamp reports whether a title is that of the time when a form was sent.
func IsStamp(title string) bool { return stampWords[strings.Join(mainWords(title), " ")] }

// IsName reports whether a title is like "Your name" or "Surname".
func IsName(title string) bool { return hasWord(mainWords(title), nameWords) }

// RankSign says how surely a title is that of a choice.
type RankSign uint8

// The signs, from the weakest.
const (
	Numbered RankSign = iota // Project 1
	Ordinal                  // 1st
	Choice                   // First choice, pref1
)

// Rank returns the place, from 1, of the choice that a title asks for, or 0.
func Rank(title string) (rank int, sign RankSign) {
	title = phrase.Shorten(title, 400)
	isChoice := hasWord(Words(spaceOut(title)), choiceWords)
	if part := bracketed.FindStringSubmatch(title); part != nil { // a form's question, and then one line of its grid
		title = part[1]
	}
	words, number := Words(spaceOut(title)), digitRun.FindStringSubmatch(title)
	rank = 1 + slices.IndexFunc(ordinals, func(names []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(words, name) })
	})
	isOrdinal := rank > 0 || number != nil && number[2] != ""
	if rank == 0 && number != nil {
		rank, _ = strconv.Atoi(number[1]) // too long a number is past any rank
	}
	switch {
	case isChoice:
		return rank, Choice
	case isOrdinal && len(words) == 1:
		return rank, Ordinal
	}
	return rank, Numbered
}

func spaceOut(title string) string {
	return compound.ReplaceAllString(digitRun.ReplaceAllString(title, " $1 "), " $1 ")
}

// Load says which bounds a title is that of. One such as "Required" is both.
func Load(title string) (least, most bool) {
	words := mainWords(title)
	switch {
	case len(words) > 4:
		return false, false
	case hasWord(words, leastWords):
		return true, false
	case hasWord(words, mostWords):
		return false, true
	}
	return hasWord(words, exactWords), hasWord(words, exactWords)
}

// IsDegrees reports whether a title has a word for latitude or longitude.
func IsDegrees(title string) bool {
	return hasWord(mainWords(title), latitudeWords) || hasWord(mainWords(title), longitudeWords)
}

// Degrees returns the columns of latitude and of longitude, if the titles have one of each.
func Degrees(titles []string) (latitude, longitude int, found bool) {
	only := func(set map[string]bool) int {
		has := func(title string) bool { return len(mainWords(title)) <= 3 && hasWord(mainWords(title), set) }
		column := slices.IndexFunc(titles, has)
		if slices.ContainsFunc(titles[column+1:], has) {
			return -1
		}
		return column
	}
	latitude, longitude = only(latitudeWords), only(longitudeWords)
	return latitude, longitude, latitude >= 0 && longitude >= 0 && latitude != longitude
}

var subjectWords = wordSet(`patient subject control treated case participant sample point node drone cell spot store depot shop`)

// IsSubject reports whether a title says what the points of a table are, as "Patient" does.
func IsSubject(title string) bool { return subjectWords[Plain(title)] }

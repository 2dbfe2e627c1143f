package xlsx

import "strings"

// formatKind says whether a number format shows a plain number, a time or a date. Its sections serve
// different values, as in [=0]"-";[h]:mm, so one that shows a time or a date speaks for all.
func formatKind(id int, code string) Kind {
	if code == "" {
		return builtInKind(id)
	}
	for _, shown := range placeholders(code) {
		switch {
		case strings.Contains(shown, elapsed):
			return KindTime
		case strings.ContainsAny(shown, "#?") || strings.HasPrefix(shown, "0"):
		case strings.ContainsAny(shown, "hs") && !strings.ContainsAny(shown, "y/"):
			return KindTime
		case strings.ContainsAny(shown, "ymd"):
			return KindDate
		}
	}
	return KindNumber
}

func builtInKind(id int) Kind {
	switch {
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id >= 32 && id <= 35:
		return KindTime
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return KindDate
	}
	return KindNumber
}

// elapsed stands for [h], [mm] and the like.
const elapsed = "["

// placeholders returns a format's sections without their literal text, colours and conditions.
func placeholders(code string) []string {
	var kept []byte
	code = strings.NewReplacer("general", "0", "am/pm", "", "a/p", "").Replace(strings.ToLower(code))
	for at := 0; at < len(code); at++ {
		switch c := code[at]; c {
		case '\\', '_', '*':
			at++
		case '"':
			at += strings.IndexByte(code[at+1:]+`"`, '"') + 1
		case '[':
			inner, _, _ := strings.Cut(code[at+1:], "]")
			if inner != "" && strings.Trim(inner, "hms") == "" {
				kept = append(kept, elapsed...)
			}
			at += len(inner) + 1
		default:
			kept = append(kept, c)
		}
	}
	return strings.Split(string(kept), ";")
}

package table

import (
	"slices"
	"strings"
	"unicode"
)

// IsDate reports whether a cell is a date as a spreadsheet shows one: 2027-03-01, 1/3/27, 2-May or Q3 2027.
func IsDate(cell string) bool {
	const months = " jan feb mar apr may jun jul aug sep oct nov dec mai okt dez mrz mär fév avr ene abr ago dic "
	parts := strings.FieldsFunc(strings.ToLower(cell), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(parts) < 2 || !strings.ContainsAny(cell, "0123456789") {
		return false
	}
	if slices.ContainsFunc(parts, func(part string) bool {
		letters := []rune(part)
		isQuarter := len(part) == 2 && part[0] == 'q' && isDigit(part[1])
		return isQuarter || (len(letters) >= 3 && strings.Contains(months, " "+string(letters[:3])+" "))
	}) {
		return true
	}
	day, _, _ := strings.Cut(strings.Replace(cell, "T", " ", 1), " ")
	for _, mark := range [...]string{"-", "/", "."} {
		if numbers := strings.Split(day, mark); len(numbers) == 3 && len(numbers[1]) <= 2 && onlyPoint(strings.Join(numbers, "")) {
			return true
		}
	}
	return false
}

package listing

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	longestRow = 200 // bytes
	// More numbers than this after an instruction are the registers of a trace.
	mostTrailing = 2
	unnumbered   = -1
)

// A Row is a line that reads as an instruction.
type Row struct {
	Line     int    // from 1
	Function string // a name in capitals, or a number
	L, A     int64
	Operand  string // A as it is written, which may be a name

	address int64
	remark  string // a name after the operand, as in "9[OPR_LEQ]"
	// doubtful says that only its place among other rows can make it an instruction.
	doubtful bool
}

// Code returns what tells one operation from another, such as "OPR 2".
func (r Row) Code() string { return r.Function + " " + r.Operand }

func (r Row) numeric() bool { return isNumber(r.Function) }

func isNumber(field string) bool {
	digits := strings.TrimPrefix(field, "-")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}

func number(field string) int64 {
	n, _ := strconv.ParseInt(field, 10, 64) // one that is too large stays large
	return n
}

func isDigit(c rune) bool  { return '0' <= c && c <= '9' }
func isLetter(c rune) bool { return unicode.IsLetter(c) || c == '_' }
func isSign(c rune) bool   { return strings.ContainsRune("+-*/<>=#!", c) }

// fieldsOf cuts a line into numbers, words and signs, up to any comment.
func fieldsOf(line string) (fields []string) {
	for _, opener := range []string{";", "//", "(*", "/*", "{", " # ", " -- ", " &"} {
		line, _, _ = strings.Cut(line, opener)
	}
	for {
		line = strings.TrimLeftFunc(line, func(c rune) bool { return !isDigit(c) && !isLetter(c) && !isSign(c) })
		if line == "" {
			return fields
		}
		rest := strings.TrimLeftFunc(line, isLetter)
		switch {
		case isNumber(line):
			rest = strings.TrimLeftFunc(line[1:], isDigit)
		case rest == line:
			rest = strings.TrimLeftFunc(line, isSign)
		case len(rest) > 1 && rest[0] == '=': // the name of a field, as in "l=0"
			line = rest[1:]
			continue
		}
		fields, line = append(fields, strings.ToUpper(line[:len(line)-len(rest)])), rest
	}
}

// rowOf reads [address] [number] function [L] [A]. A prompt may stand before a listing's first row.
func rowOf(line string) (Row, bool) {
	if len(line) > longestRow {
		return Row{}, false
	}
	fields := fieldsOf(line)
	row, ok := rowFrom(fields)
	if len(fields) > 2 && isNumber(fields[1]) && !isNumber(fields[0]) && !isNumber(fields[2]) && !ok { // as in "Line 3: LIT 0 1"
		row, ok = rowFrom(fields[1:])
	}
	for rest := line; !ok || row.doubtful; {
		end := strings.IndexAny(rest, ":?>)")
		if end < 0 {
			break
		}
		rest = rest[end+1:]
		first, isRow := rowFrom(fieldsOf(rest))
		if m := functionNamed(first.Function); isRow && first.address <= 1 && first.L == 0 && (m == Jump || m == Reserve && !first.doubtful || first.numeric()) {
			return first, true
		}
	}
	return row, ok
}

func rowFrom(fields []string) (row Row, ok bool) {
	row.address = unnumbered
	at := slices.IndexFunc(fields, func(field string) bool { return !isNumber(field) })
	if at < 0 && (len(fields) == 3 || len(fields) == 4) {
		at = len(fields) - 3
	}
	if at < 0 || at > 2 || isSign(rune(fields[at][0])) {
		return row, false
	}
	if at > 0 {
		row.address = number(fields[0])
	}
	row.Function, row.Operand = fields[at], "0"
	rest := fields[at+1:]
	known := functionNamed(row.Function) != "" || isFamily(row.Function)
	switch {
	case len(rest) >= 2 && isNumber(rest[0]) && (isNumber(rest[1]) || isFamily(row.Function)):
		row.L, row.Operand, rest = number(rest[0]), rest[1], rest[2:]
		row.doubtful = !known && !row.numeric() && operationNamed(row.Function) == ""
	case len(rest) == 1 && (isNumber(rest[0]) || isFamily(row.Function)):
		// A table of tokens has lines such as "call 27".
		row.Operand, rest, row.doubtful = rest[0], nil, !known || row.Function == "INT" || row.Function == "CALL"
	case len(rest) == 0:
		row.doubtful = true
	default:
		return row, false
	}
	row.A = number(row.Operand)
	trailing := 0
	for _, field := range rest {
		if isNumber(field) {
			trailing++
		} else if row.remark == "" {
			row.remark = field
		}
	}
	return row, trailing <= mostTrailing && (!row.doubtful || !isProse(row, len(fields)-at))
}

// isProse reports whether a doubtful row of so many fields is more likely a title, or a line of the program.
func isProse(row Row, fields int) bool {
	if fields < 3 && functionNamed(row.Function) == "" && operationNamed(row.Function) == "" && usualNames[row.Function] == "" {
		return true
	}
	return len(row.Function) < 2 || slices.Contains([]string{"VAR", "CONST", "PROCEDURE"}, row.Function)
}

package textio

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
)

// errorCell matches what spreadsheets show for a formula that failed, in some of their languages.
var errorCell = sync.OnceValue(func() *regexp.Regexp {
	const names = `DIV/0|VALUE|REF|NAME|NUM|NULL|SPILL|CALC|ERROR|WERT|BEZUG|ZAHL|VALEUR|NOMBRE|NOM|VALOR|VALORE`
	return regexp.MustCompile(`^#(?:[¡¿]?(?:` + names + `)[!?]|N/[AD]\b|NV\b)`)
})

// quotedDecimal matches a cell such as "0,75". With two digits before the comma it could be two hands.
var quotedDecimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(\d),(\d+%?)"`) })

// lastDecimal is quotedDecimal for the last cell of a row that semicolons or tabs divide.
var lastDecimal = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`([;\t] *\d),(\d+%?[;\s]*)$`) })

// PlainCells prepares a row that a spreadsheet may have saved for a reader of typed lists, in which "#" starts a
// comment. It takes off the quotes, turns a decimal comma into a point, and refuses a formula's error,
// which would pass for a comment.
func PlainCells(row string) (string, error) {
	if at := strings.IndexByte(row, '#'); at >= 0 {
		if found := errorCell().FindString(row[at:]); found != "" {
			return "", fmt.Errorf("a cell holds the spreadsheet's error %s", found)
		}
	}
	row = lastDecimal().ReplaceAllString(row, "$1.$2")
	if !strings.ContainsAny(row, `"“”`) {
		return row, nil
	}
	row = quotedDecimal().ReplaceAllString(row, "$1.$2")
	return strings.NewReplacer(`"`, " ", "“", " ", "”", " ").Replace(row), nil
}

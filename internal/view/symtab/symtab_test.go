package symtab_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/view/symtab"
	"pl0i/parser"
)

func globalsOf(t *testing.T, program string) []*typed.Symbol {
	session := eval.New(eval.Options{})
	_, errs := session.Declare(parser.Program(&source.Text{Name: "p", FirstLine: 1, Content: program}))
	require.Empty(t, errs)
	globals, _ := session.Globals()
	return globals
}

func rowsOf(table *result.Table) (rows []string) {
	for _, row := range table.Rows {
		rows = append(rows, strings.Join(strings.Fields(strings.Join(row.Cells, " ")), " "))
	}
	return rows
}

const nested = `var x, y;
procedure p; var unseen; unseen := 1;
procedure q; var x: real;
  procedure r; var x: string;
    x := 'a';
  var late;
call r;
procedure later; x := 1;
call q.`

func TestTheStackOfTablesAtALine(t *testing.T) {
	assert.Equal(t, []string{
		"r x var string 2 3",
		"q x var real 1 3 hidden by r", "r procedure 1",
		"main x var integer 0 3 hidden by r", "y var integer 0 4", "p procedure 0", "q procedure 0",
	}, rowsOf(symtab.At(globalsOf(t, nested), nil, 5)))
	assert.Len(t, symtab.At(globalsOf(t, nested), nil, 9).Rows, 5)
}

func TestOneTableByName(t *testing.T) {
	globals := globalsOf(t, nested)
	assert.Equal(t, []string{
		"late q var integer 1 4", "p main procedure 0", "q main procedure 0", "r q procedure 1",
		"x q var real 1 3", "main var integer 0 3 hidden by q", "y main var integer 0 4",
	}, rowsOf(symtab.ByName(globals, nil, 7)))
	assert.Subset(t, rowsOf(symtab.ByName(globals, nil, 0)), []string{"unseen p var integer 1 3", "x r var string 2 3", "q var real 1 3"})
}

func TestRowsFollowTheSizeOfTheSource(t *testing.T) {
	var names []string
	for i := range 2000 {
		names = append(names, fmt.Sprint("n", i))
	}
	list := strings.Join(names, ", ")
	for _, program := range []string{
		"type v = " + strings.Repeat("record a, b: ", 36) + "integer" + strings.Repeat(" end", 36) + "; .",
		"var " + list + ": record " + list + ": real end; .",
	} {
		assert.Less(t, symtab.Table(globalsOf(t, program), nil).Len(), 2000+len(program)/4)
	}
}

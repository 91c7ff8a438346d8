package parser_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/ast"
	"pl0i/parser"
)

// kinds lists the nodes of a block in the order written, all but names and numbers.
func kinds(block *ast.Block) string {
	var all []string
	for _, item := range block.Items {
		ast.Walk(item, ast.Parts, func(node ast.Node) bool {
			if kind := strings.TrimPrefix(fmt.Sprintf("%T", node), "*ast."); kind != "Name" && kind != "Literal" {
				all = append(all, kind)
			}
			return true
		})
		if routine, ok := item.(*ast.RoutineDecl); ok && routine.Body != nil {
			all = append(all, "{"+kinds(routine.Body)+"}")
		}
	}
	return strings.Join(all, " ")
}

func TestObjectFormsEndWithTheirLastLine(t *testing.T) {
	for written, want := range map[string]string{
		"type c = (|red,|green|)":               "TypeDecl EnumType",
		"type d = 0..|9; e = -1..k; f = k+1..9": "TypeDecl RangeType TypeDecl RangeType Unary TypeDecl RangeType Binary",
		"type l = ^|n":                          "TypeDecl PointerType",
		"var a: array[c, 3] of ↑real":           "VarDecl ArrayType PointerType",
		"type T = class;":                       "TypeDecl ClassType",
		"type T = class; T = class end":         "TypeDecl ClassType TypeDecl ClassType",
		"type T = class|(U)|private|private: real;|function|:|real;|constructor|Create(n);|virtual|;|x: real|end": "TypeDecl ClassType VarDecl VarDecl RoutineDecl VarDecl VarDecl",
		"type r = record|case|k: 0..2 of|0, 1: (|a: real;|case b: boolean of true: ()|);|2: ();|end":              "TypeDecl RecordType VarDecl RangeType RecordType VarDecl VarDecl RecordType RecordType",
		"type r = record case, of: real end":                         "TypeDecl RecordType VarDecl",
		"const d: 0..9 = (1 + 2) * 3":                                "ConstDecl RangeType Binary Paren Binary",
		"const a = 1; m: t = (|(1, 2),|(3)|); p: u = ((x: 0; y: 1))": "ConstDecl ConstDecl ListValue ListValue Paren ConstDecl ListValue RecordValue",
		"procedure p(n); overload;|! n;":                             "RoutineDecl VarDecl {Write}",
		"procedure T.m;|begin|draw|;|inherited|end":                  "RoutineDecl {Compound CallStmt Inherited}",
		"procedure T.m; send;":                                       "RoutineDecl {CallStmt}",
		"constructor T.Create(n);|inherited|Create(n);":              "RoutineDecl VarDecl {CallStmt Inherited}",
		"function T.f;|return inherited f + 1;":                      "RoutineDecl {Return Binary Call Inherited}",
		"const a = 1; operator = (a, b: v) z: boolean;|z := true;":   "ConstDecl RoutineDecl VarDecl {Assign}",
		"if b then o.m else call (o as T).m(1);":                     "If CallStmt CallStmt Paren Binary",
		"post o.m(1) after|5":                                        "Post",
		"post (o as T).m":                                            "Post Paren Binary",
		"o is|T":                                                     "Show Binary",
		"last(l)^.next := p^":                                        "Assign Field Deref Call Deref",
		"! p^.":                                                      "Write Deref",
		"var int a, b[3], real c = 1":                                "VarDecl VarDecl ArrayType VarDecl",
		"const int n = 1":                                            "ConstDecl",
		"procedure p(int a, b, real c, var int d); skip;":            "RoutineDecl VarDecl VarDecl VarDecl {Empty}",

		// The same words as names.
		"const a = 1; operator = (2)":     "ConstDecl ConstDecl Paren",
		"operator + (a)":                  "Show Binary Paren",
		"post mod after":                  "Show Binary",
		"post":                            "Show",
		"inherited":                       "Show",
		"procedure p; overload := as;":    "RoutineDecl {Assign}",
		"type class = real; t = class":    "TypeDecl TypeDecl",
		"var constructor; destructor, is": "VarDecl VarDecl",
		"! x # is 3":                      "Write",
	} {
		entry, err := parser.Entry(t.Context(), text(linesOf(written)+"\n- 99\n").Lines(), parser.Options{})
		require.NoError(t, err)
		assert.Empty(t, entry.Errors, written)
		assert.Equal(t, linesOf(written), entry.Text())
		assert.Equal(t, want, kinds(&entry.Block), written)
	}
}

func TestAHeaderSaysWhatKindOfRoutineItIs(t *testing.T) {
	routine := func(written string) *ast.RoutineDecl {
		entry, err := parser.Entry(t.Context(), text(written).Lines(), parser.Options{})
		require.NoError(t, err)
		require.Empty(t, entry.Errors, written)
		return entry.Items[0].(*ast.RoutineDecl)
	}
	assert.Equal(t, "operator <>", routine("operator # (a, b: v): boolean; forward;").Name.Text)
	assert.Equal(t, ast.Negate, routine("operator - (a: v): v; forward;").Op)
	assert.Equal(t, ast.Convert, routine("operator := (a: v): w; forward;").Op)
	assert.Equal(t, "T", routine("destructor T.Destroy; inherited;").Class.Text)
	assert.True(t, routine("procedure p; return 1;").Function)
	assert.False(t, routine("procedure p; function f; return 1; return;").Function)
}

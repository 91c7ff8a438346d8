package eval_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/eval"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/parser"
)

// objectEntries declare a few names over and over, in ways that keep, change and break one another.
var objectEntries = [...]string{
	"type link = ^node", "type node = record v: integer; next: link end", "type node = record s: string; v: t; next: link end",
	"type node = record case k: colour of red: (next: link); green: (v: t) end", "type node = A", "const node = 1",
	"type t = integer", "type t = real", "type t = 0..9", "type colour = (red, green)", "type colour = (green, blue, red)", "var red",
	"var p, q: link", "var q: link", "var c: colour", "var o: A", "var o: B", "var n: node",
	"new(p)", "new(p); new(p^.next); q := p^.next", "p^.v := 3; p", "dispose(q)", "p := nil; q := nil", "p", "q^", "_", "_^.next",
	"type A = class;", "type A = class x: t; procedure m(a: t); virtual; end", "type A = class l: link; x: t; procedure k; virtual; procedure m(a: t); virtual; end",
	"type A = class x: t; procedure k; virtual; procedure m(a: t); virtual; end", "type A = class(B) end", "type A = integer",
	"type B = class(A) y: string; procedure m(a: t); override; end", "type B = class(A) end", "type B = class procedure m(a: t); end",
	"procedure A.m(a: t); begin x := a; ! 'A', x end;", "procedure A.k; ! ClassName;", "procedure B.m(a: t); begin inherited; y := y + 'b'; ! y end;",
	"o := A.Create", "o := B.Create", "o.m(2)", "o.k", "o", "o is B", "o.Free", "o := nil", "new(o.l)", "post o.m(1) after 2",
	"procedure use; begin o.m(1); f(1) end;", "function value: real; return p^.v;", "use()", "value",
	"procedure f(a: t); overload; ! 't';", "procedure f(a: real); overload; ! 'real';", "procedure f(a: colour); ! a;", "f(1)", "f(red)",
	"operator + (a: link; b: t): link; result := a^.next;", "p += 1",
}

// objectOpening starts each session with all that most of the entries need.
const objectOpening = `type t = integer; colour = (red, green); link = ^node; node = record v: integer; next: link end;
	A = class x: t; procedure m(a: t); virtual; end; B = class(A) y: string; procedure m(a: t); override; end;
	var p, q: link; o: A; procedure A.m(a: t); ! a; procedure f(a: t); overload; ! 't';`

type objectSession struct {
	*eval.Session
	out strings.Builder
}

func newObjectSession(t *testing.T) *objectSession {
	s := &objectSession{}
	s.Session = eval.New(eval.Options{Output: &s.out})
	require.NoError(t, s.Eval(t.Context(), objectOpening))
	return s
}

func objectEntry(r *rand.Rand) string {
	one := func() string { return strings.TrimSuffix(objectEntries[r.IntN(len(objectEntries))], ";") }
	switch r.IntN(10) {
	case 0:
		names := strings.Fields("link node t colour p q o A B A.m B.m use value f")
		return ":drop " + names[r.IntN(len(names))]
	case 1, 2:
		return one() + "; " + one() + ";"
	}
	return one() + ";"
}

// answer returns what an entry printed, and whether it was accepted.
func (s *objectSession) answer(t *testing.T, entry string) (string, bool) {
	s.out.Reset()
	if name, drops := strings.CutPrefix(entry, ":drop "); drops {
		all := s.LookupAll(name)
		return "", len(all) > 0 && s.Drop(all) == nil
	}
	parsed, err := parser.Entry(t.Context(), (&source.Text{Content: entry}).Lines(), parser.Options{Declared: s.ParserOptions().Declared})
	require.NoError(t, err)
	err = s.Run(t.Context(), parsed, eval.Probes{}) // not Eval, which would spend its time on fixes
	require.NoError(t, s.Eval(t.Context(), ""))     // it flushes the output
	return s.out.String(), err == nil
}

// portrait shows every name, all that the variables reach, and each class's VMT.
func (s *objectSession) portrait() string {
	var out strings.Builder
	globals, _ := s.Globals()
	for _, symbol := range globals {
		fmt.Fprint(&out, "\n", symbol.KindName(), " ", symbol.Name, " ", symbol.Type, " ")
		switch {
		case symbol.Kind == typed.Variable:
			for piece := range s.Datum(symbol).Followed() {
				out.WriteString(piece)
			}
		case symbol.Routine != nil:
			fmt.Fprint(&out, symbol.Routine.Signature(), symbol.Routine.Body != nil)
		case symbol.Class != nil:
			for _, method := range symbol.Class.Slots {
				fmt.Fprint(&out, method.Routine.Signature(), method.Routine.Body != nil)
			}
		}
	}
	return out.String()
}

// One session has entries fail, and others undone, between those that its twin has too.
func TestRedeclaredObjectsAreTakenBackWhole(t *testing.T) {
	accepted, refused := 0, 0
	for seed := range uint64(30) {
		r, troubled, twin := rand.New(rand.NewPCG(seed, 0)), newObjectSession(t), newObjectSession(t)
		story := ""
		for range 60 {
			entry := objectEntry(r)
			if entry[0] != ':' {
				entry = "var fresh; " + entry + []string{"", " ! 1 div 0"}[r.IntN(2)] // it changes something, or fails
			}
			story += entry + "\n"
			if _, ok := troubled.answer(t, entry); ok {
				_, err := troubled.Undo()
				require.NoError(t, err, story)
				story += ":undo\n"
			}
			require.Equal(t, twin.portrait(), troubled.portrait(), story)
			entry = objectEntry(r)
			story += entry + "\n"
			want, wantOK := twin.answer(t, entry)
			got, ok := troubled.answer(t, entry)
			require.Equal(t, want, got, story)
			if require.Equal(t, wantOK, ok, story); ok {
				accepted++
			} else {
				refused++
			}
		}
	}
	assert.Greater(t, accepted, 500)
	assert.Greater(t, refused, 500)
}

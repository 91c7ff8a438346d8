package randprog

import (
	"fmt"
	"slices"
)

// A variable of type link or TBase may be nil or dangle. The arrays live and
// objects hold the blocks that are safe to use, and "at" and "obj" fall back on
// them; a dangling pointer never equals a newer one. The block of held is never freed.
const objectsPreamble = `type colour = (red, green, blue); digit = 0..9; warm = red..green;
     link = ^node;
     figure = record
       id: digit;
       case kind: colour of
         red: (n: integer; s: string);
         green: (r: row; case flat: boolean of true: (x: real); false: (l: link))
     end;
     node = record v: integer; s: string; f: figure; r: row; p: point; next: link end;
     palette = array[colour] of integer;
     TBase = class
       w: integer; s: string; peer: TBase;
       constructor Create(n: integer);
       destructor Destroy; override;
       function size(k: integer): integer; virtual;
       procedure poke(k: integer); virtual;
       procedure lend(var k: integer; c: colour);
       function rank: integer; virtual; abstract;
     end;
     TMid = class(TBase) f: figure; function size(k: integer): integer; override; function rank: integer; override; end;
     TLeaf = class(TMid) r: row; destructor Destroy; override; procedure poke(k: integer); override; end;
const primes: row = (2, 3, 5); origin: point = (n: 1; x: 0.5; s: 'o');
var live: array[1..3] of link; objects: array[1..3] of TBase; held: link; keeper: TLeaf;
    cell: ^integer; rows: ^row; tone: warm;
constructor TBase.Create(n: integer); begin inherited Create; w := n; s := 'n' + str(n) end;
destructor TBase.Destroy; begin ! 'gone ', self, w; inherited end;
destructor TLeaf.Destroy; begin ! r; inherited end;
function TMid.rank: integer; result := w mod 5;
function at(l: link): link; if l = live[1] or l = live[2] or l = live[3] then return l else return live[ix];
function obj(o: TBase): TBase; if o = objects[1] or o = objects[2] or o = objects[3] then return o else return objects[ix];
function fresh(n: integer): link; begin new(result); result^.v := n; result^.next := live[ix] end;
function paint(c: colour): figure; begin result.id := ord(c); result.kind := c end;
operator + (a, b: point) z: point; begin z := a; z.n := (a.n + b.n) mod 100 end;
operator - (a: point): point; begin result := a; result.x := -a.x end;
operator = (a, b: point): boolean; return a.n = b.n;
operator * (a: point; k: real): real; return a.n * k;
operator := (c: colour): point; begin result.n := ord(c); result.s := str(c) end;
function kindOf(x: integer): string; overload; return 'i';
function kindOf(x: real): string; overload; return 'r';
function kindOf(x: TBase): string; overload; return 'b';
function kindOf(x: TMid): string; overload; return 'm';
function kindOf(x: point): string; overload; return x.s;
procedure swap(var a, b: integer); var t; begin t := a; a := b; b := t end;
procedure tick(n: integer; s: string); ! s, n, now, pending;
function populate: boolean; var i;
begin
  new(held); new(cell); new(rows); keeper := TLeaf.Create(9);
  for i := 1 to 3 do new(live[i]);
  objects[1] := TBase.Create(1); objects[2] := TMid.Create(2); objects[3] := TLeaf.Create(3);
  return true
end;
var populated := populate();
`

var objectTypes = []string{"colour", "digit", "link", "figure", "palette", "TBase"}

func objectLiterals(typeName string) []string {
	switch typeName {
	case "colour":
		return []string{"red", "green", "blue", "low(colour)", "high(palette)", "tone"}
	case "digit":
		return []string{"0", "4", "high(digit)"}
	case "link":
		return []string{"held", "live[ix]", "live[2]"}
	case "TBase":
		return []string{"keeper", "objects[ix]", "objects[1]"}
	}
	return nil
}

// declareMethods writes random bodies, in which the object's fields are variables too.
func (g *generator) declareMethods() {
	k, globals := variable{name: "k", typeName: "integer"}, g.variables
	g.variables = slices.Concat(globals, []variable{{name: "w", typeName: "integer", field: true}, {name: "self.s", typeName: "string"}, {name: "peer", typeName: "TBase"}})
	for _, method := range []struct {
		header, first string
		routine
	}{
		{"function TBase.size(k: integer): integer", "", routine{"size", "integer", []variable{k}}},
		{"function TMid.size(k: integer): integer", " if fuel > 0 then k := inherited size(k);", routine{"size", "integer", []variable{k}}},
		{"procedure TBase.poke(k: integer)", "", routine{"poke", "", []variable{k}}},
		{"procedure TLeaf.poke(k: integer)", " r[ix] := k; inherited;", routine{"poke", "", []variable{k}}},
		{"procedure TBase.lend(var k: integer; c: colour)", " k := ord(c);", routine{"lend", "", []variable{k, {name: "c", typeName: "colour"}}}},
	} {
		g.line("%s;", method.header)
		g.body(method.routine, 2, method.first)
	}
	g.variables = globals
}

// block returns a pointer that may be followed, and object one whose members may be used.
func (g *generator) block(depth int) string  { return g.usable("link", "at", depth) }
func (g *generator) object(depth int) string { return g.usable("TBase", "obj", depth) }

func (g *generator) usable(typeName, guard string, depth int) string {
	switch {
	case g.risky():
		return g.place(typeName, 0)
	case depth > 0 && g.IntN(2) == 0:
		return guard + "(" + g.expr(typeName, depth-1) + ")"
	}
	return g.oneOf(objectLiterals(typeName)...)
}

// heapPart returns a place on the heap, or "" if there is none of that type.
func (g *generator) heapPart(typeName string, depth int) string {
	switch typeName {
	case "integer":
		return g.oneOf(g.block(depth)+"^.v", g.block(depth)+"^.r["+g.index(depth)+"]", g.object(depth)+".w", "cell^", "rows^["+g.index(depth)+"]",
			g.variableOf("palette")+"["+g.expr("colour", max(0, depth-1))+"]")
	case "string":
		return g.oneOf(g.block(depth)+"^.s", g.object(depth)+".s")
	case "row":
		return g.oneOf(g.block(depth)+"^.r", "keeper.r", "rows^")
	case "point":
		return g.block(depth) + "^.p"
	case "figure":
		return g.oneOf(g.block(depth)+"^.f", "keeper.f")
	case "digit":
		return g.place("figure", depth) + ".id"
	case "link":
		return g.block(depth) + "^.next"
	case "TBase":
		return g.object(depth) + ".peer"
	}
	return ""
}

// objectExpr returns an expression with one of the forms in it, or "".
func (g *generator) objectExpr(typeName string, depth int) string {
	x := func(typeName string) string { return "(" + g.expr(typeName, depth) + ")" }
	within := func(size int) string { // a number from 0, mostly below size
		if g.risky() {
			return g.bounded(depth)
		}
		return fmt.Sprintf("abs%s mod %d", x("integer"), size)
	}
	switch choice := g.IntN(4); typeName {
	case "integer":
		if g.risky() {
			return g.oneOf(g.object(depth)+".rank", g.expr("figure", depth)+".n", "paint"+x("colour")+".r["+g.index(depth)+"]")
		}
		return g.oneOf("ord"+x("colour"), x("digit"), g.object(depth)+".size("+g.bounded(depth)+")", "keeper.rank", "primes["+g.index(depth)+"]",
			"succ"+x("digit"), "now + pending", "paint(green).r[ix]")
	case "real":
		return x("point") + " * " + x(g.oneOf("real", "digit"))
	case "boolean":
		t := g.oneOf("link", "TBase", "colour", "point")
		return g.oneOf(x(t)+g.oneOf(" = ", " <> ")+x(t), x("link")+" = nil", g.object(depth)+" is "+g.oneOf("TMid", "TLeaf", "TObject"), x("colour")+" < "+x("colour"))
	case "string":
		return g.oneOf("str"+x("colour"), g.object(depth)+".ClassName", "kindOf"+x(g.oneOf("integer", "real", "digit", "TBase", "colour")), "kindOf(keeper)")
	case "point":
		return g.oneOf("("+x("point")+" + "+x(g.oneOf("point", "colour"))+")", "(-"+x("point")+")", "origin")
	case "colour":
		if g.risky() {
			return g.oneOf("succ", "pred") + x("colour")
		}
		return g.oneOf("colour("+within(3)+")", "succ(tone)", g.expr("figure", depth)+".kind")
	case "digit":
		return within(10)
	case "link":
		return [...]string{"fresh(" + g.bounded(depth) + ")", "at(nil)", "", ""}[choice]
	case "figure":
		return [...]string{"paint" + x("colour"), "", "", ""}[choice]
	case "TBase":
		if g.risky() {
			return g.oneOf("("+g.expr("TBase", depth)+" as TMid)", "TLeaf"+x("TBase"))
		}
		return [...]string{g.construction(depth), "(" + g.object(depth) + " as TBase)", "TMid(keeper)", ""}[choice]
	}
	return ""
}

func (g *generator) construction(depth int) string {
	return g.oneOf("TBase", "TMid", "TLeaf") + ".Create(" + g.bounded(depth) + ")"
}

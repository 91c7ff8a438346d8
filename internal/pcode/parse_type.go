package pcode

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/parser"
)

// Each class has a copy of its ancestors' fields, so a short listing could ask for very many.
const (
	mostAncestors = 1000
	mostInherited = 1 << 20
)

// A typeReader reads what a typeWriter wrote. The language's parser gives the
// tree; but the names of a listing stand in any order, and its constants in no scope.
type typeReader struct {
	named     map[string]*types.Type // that an operand may name
	referents map[string]*types.Referent
	written   map[string]*types.Type
	inherited int  // fields, in all the classes
	damaged   bool // a TYP line is wrong, so its uses are no new mistakes
}

func builtinTypes() map[string]*types.Type {
	all := map[string]*types.Type{}
	for _, t := range []*types.Type{types.Integer, types.Real, types.Boolean, types.String, types.Nil, types.TObject} {
		all[t.Name] = t
	}
	return all
}

func newTypeReader() *typeReader {
	return &typeReader{named: builtinTypes(), referents: map[string]*types.Referent{}, written: map[string]*types.Type{}}
}

// declaration returns the tree of one right declaration, or nil.
func declaration(text string) ast.Node {
	entry, err := parser.Entry(context.Background(), (&source.Text{Content: text}).Lines(), parser.Options{})
	if err != nil || len(entry.Errors) > 0 || len(entry.Items) != 1 {
		return nil
	}
	return entry.Items[0]
}

// A typeLine is: TYP name = type.
type typeLine struct {
	*ast.TypeDecl
	span  source.Span
	begun bool
}

// readTypes reads all the TYP lines, as the code before them needs them.
func (r *reader) readTypes() {
	var lines []*typeLine
	byName := map[string]*typeLine{}
	fail := func(span source.Span) {
		if len(r.errors) < mostErrors {
			d := r.errorf(span, "this does not declare a new type").WithHint(`it reads like "TYP colour = (red, green)"`)
			if r.types.inherited > mostInherited {
				d.Message, d.Hint = "the classes inherit more than a million fields in all", ""
			}
		}
		r.types.damaged = true
	}
	for ahead := r.lineReader; !r.echoed && ahead.nextLine(); {
		if !ahead.takesWord(typeWord) {
			continue
		}
		decl, _ := declaration("type " + ahead.remainder()).(*ast.TypeDecl)
		if decl == nil || byName[decl.Name.Text] != nil || r.types.named[decl.Name.Text] != nil {
			fail(ahead.rest)
			continue
		}
		byName[decl.Name.Text] = &typeLine{TypeDecl: decl, span: ahead.rest}
		lines = append(lines, byName[decl.Name.Text])
		r.types.announce(decl)
	}
	for _, line := range lines {
		if damaged := r.types.damaged; !r.types.define(line, byName, 0) && !damaged {
			fail(line.span)
		}
	}
}

// announce makes the name of decl known.
func (r *typeReader) announce(decl *ast.TypeDecl) {
	name := decl.Name.Text
	referent := &types.Referent{Name: name}
	r.referents[name] = referent
	switch written := decl.Type.(type) {
	case *ast.EnumType:
		constants := make([]string, len(written.Names))
		for i, constant := range written.Names {
			constants[i] = constant.Text
		}
		referent.Type = types.NewEnum(name, constants)
		r.named[name] = referent.Type
	case *ast.ClassType:
		referent.Class = types.TObject.Referent.Class + len(r.referents)
		r.named[name] = types.NewClass(referent)
	default:
	}
}

// define gives the name of line its blocks' type, and reports whether it has one.
func (r *typeReader) define(line *typeLine, lines map[string]*typeLine, descendants int) bool {
	referent := r.referents[line.Name.Text]
	if referent.Type != nil || line.begun || descendants > mostAncestors {
		return referent.Type != nil
	}
	line.begun = true
	class, isClass := line.Type.(*ast.ClassType)
	if !isClass {
		referent.Type = r.convert(line.Type)
		return referent.Type != nil
	}
	parent := types.TObject
	if class.Parent != nil {
		parent = r.convert(class.Parent)
	}
	if parent == nil || !parent.IsClass() || parent != types.TObject && !r.define(lines[parent.Name], lines, descendants+1) {
		return false
	}
	if r.inherited += len(parent.Referent.Type.Fields); r.inherited > mostInherited {
		return false
	}
	var groups []*ast.VarDecl
	for _, member := range class.Members {
		group, _ := member.(*ast.VarDecl)
		groups = append(groups, group)
	}
	fields, ok := r.fields(groups)
	if ok {
		referent.Parent, referent.Type = parent.Referent, types.NewObject(referent.Name, parent.Referent.Type, fields)
	}
	return ok
}

// read returns the type that is written, or nil.
func (r *typeReader) read(written string) *types.Type {
	t, known := r.written[written]
	if !known {
		if decl, ok := declaration("type t = " + written).(*ast.TypeDecl); ok {
			t = r.convert(decl.Type)
		}
		r.written[written] = t
	}
	return t
}

func (r *typeReader) convert(written ast.Type) *types.Type {
	switch written := written.(type) {
	case nil:
		return types.Integer
	case *ast.Name:
		return cmp.Or(r.named[written.Text], builtinTypes()[typed.Fold(written.Text)])
	case *ast.PointerType:
		name := written.Target.Text
		if t := r.named[name]; r.referents[name] == nil && t != nil {
			r.referents[name] = &types.Referent{Name: name, Type: t}
		}
		if to := r.referents[name]; to != nil && to.Class == 0 {
			return types.NewPointer(to)
		}
	case *ast.ArrayType:
		t := r.convert(written.Elem)
		for _, bounds := range slices.Backward(written.Ranges) {
			index, ok := interval(bounds, types.Integer)
			if t == nil || !ok || bounds.High == nil {
				return nil
			}
			t = types.NewArray(index.Low, index.High, t)
		}
		return t
	case *ast.RecordType:
		if parts, ok := r.parts(written); ok && len(parts.Fields) > 0 {
			return types.NewVariantRecord(parts)
		}
	default:
	}
	return nil
}

func (r *typeReader) fields(groups []*ast.VarDecl) (fields []types.Field, ok bool) {
	for _, group := range groups {
		if group == nil {
			return nil, false
		}
		t := r.convert(group.Type)
		if t == nil {
			return nil, false
		}
		for _, name := range group.Names {
			fields = append(fields, types.Field{Name: name.Text, Type: t})
		}
	}
	return fields, true
}

func (r *typeReader) parts(record *ast.RecordType) (parts types.Parts, ok bool) {
	if record.Tag == nil {
		parts.Fields, ok = r.fields(record.Fields)
		return parts, ok
	}
	if parts.Fields, ok = r.fields(append(slices.Clip(record.Fields), record.Tag)); !ok {
		return parts, false
	}
	tag := parts.Fields[len(parts.Fields)-1].Type
	parts.Choice = &types.Choice{}
	for _, written := range record.Variants {
		variant := &types.Variant{}
		for _, label := range written.Labels {
			values, ok := interval(label, tag)
			if !ok {
				return parts, false
			}
			variant.Labels = append(variant.Labels, values)
		}
		if variant.Parts, ok = r.parts(written.Parts); !ok {
			return parts, false
		}
		parts.Choice.Variants = append(parts.Choice.Variants, variant)
	}
	return parts, tag.Ordinal()
}

func interval(written ast.Range, of *types.Type) (values types.Interval, ok bool) {
	low, lowKnown := ordinal(written.Low, of)
	high, highKnown := ordinal(cmp.Or(written.High, written.Low), of)
	return types.Interval{Low: low, High: high}, lowKnown && highKnown && low <= high
}

// ordinal returns the value of a bound or a label, as types.Type.Literal writes it.
func ordinal(x ast.Expr, of *types.Type) (n int64, ok bool) {
	switch x := x.(type) {
	case *ast.Literal:
		n, err := strconv.ParseInt(x.Text, 10, 64)
		return n, err == nil
	case *ast.Name:
		if of == types.Boolean {
			n = int64(slices.Index([]string{"false", "true"}, typed.Fold(x.Text)))
			return n, n >= 0
		}
		return of.Constant(x.Text)
	case *ast.Unary:
		n, ok = ordinal(x.X, of)
		return -n, ok && x.Op == ast.Negate
	case *ast.Binary: // the least integer is a difference
		_, signed := x.Left.(*ast.Unary)
		if !signed || x.Op != ast.Subtract {
			return 0, false
		}
		left, leftKnown := ordinal(x.Left, of)
		right, rightKnown := ordinal(x.Right, of)
		return left - right, leftKnown && rightKnown
	default:
		return 0, false
	}
}

package check

import (
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

// Each class copies its parent's fields and slots, so there is a limit to them, and to its ancestors.
const mostMembers = 1000

func (c *checker) classDecl(decl *ast.TypeDecl, written *ast.ClassType) {
	name := decl.Name
	if c.routine != nil {
		c.errorf(diag.Type, name.Span, "a class cannot be declared inside a routine").WithHint("move it out, among the program's own types")
		c.declareType(name, &typed.Symbol{Type: types.Invalid})
		return
	}
	var class *typed.Class
	old := c.scope.Exact(name.Text)
	if old == nil || old.Class == nil {
		old = c.announced(name.Text)
	}
	if old != nil {
		if class = old.Class; written.Forward {
			return
		}
		name = &ast.Name{At: name.At, Text: old.Name}
	} else {
		set(c, &c.scope.Classes, c.scope.Classes+1)
		class = &typed.Class{Type: types.NewClass(&types.Referent{Name: name.Text, Class: c.scope.Classes + 1, Parent: types.TObject.Referent})}
	}
	parent := c.parentOf(class, written.Parent)
	completes := old != nil && c.declaredHere(old) && class.Object() == nil
	if !completes && !c.declareType(name, &typed.Symbol{Type: class.Type, Class: class}) {
		return
	}
	set(c, &class.Source, c.text)
	if set(c, &class.Decl, decl); written.Forward {
		return
	}
	if written.Damaged || parent == nil {
		c.damage(class)
	}
	if parent == nil {
		parent = typed.TObject
	}
	var fields []types.Field
	list := fieldList{of: "class", seen: map[string]bool{}}
	c.inTypes = true
	for _, member := range written.Members {
		if group, ok := member.(*ast.VarDecl); ok {
			fields = append(fields, c.fieldGroup(group, &list)...)
		}
	}
	c.inTypes = false
	c.define(class, parent, fields)
	c.entry.Declared = append(c.entry.Declared, class.Methods...)
}

// announced returns the class that "T = class;" has announced in any letter case, or nil.
func (c *checker) announced(name string) *typed.Symbol {
	for _, symbol := range c.scope.Spellings(typed.Fold(name)) {
		if symbol.Class != nil && symbol.Class.Object() == nil {
			return symbol
		}
	}
	return nil
}

func (c *checker) damage(class *typed.Class) {
	if c.damaged == nil {
		c.damaged = map[*typed.Class]bool{}
	}
	c.damaged[class] = true
}

// parentOf returns the class that name gives to class as its parent, or nil after an error.
func (c *checker) parentOf(class *typed.Class, name *ast.Name) *typed.Class {
	if name == nil {
		return typed.TObject
	}
	switch parent := c.classNamed(name); {
	case parent == nil:
	case parent.Type.Referent.Is(class.Type.Referent):
		c.errorf(diag.Type, name.Span, "%s cannot descend from itself", source.Quote(class.Name()))
	case parent.Type.Referent.Distance(types.TObject.Referent) >= mostMembers:
		c.errorf(diag.Type, name.Span, "%s has too many ancestors", source.Quote(class.Name())).WithHint("the limit is 1,000")
	default:
		if c.damaged[parent] {
			c.damage(class)
		}
		return parent
	}
	return nil
}

// classNamed returns the whole class that name means, or nil after an error.
func (c *checker) classNamed(name *ast.Name) *typed.Class {
	t := c.typeMeant(name, c.lookUp(name, asType))
	if t.IsClass() {
		return c.classOf(t, name.Span)
	}
	if t != types.Invalid {
		c.errorf(diag.Type, name.Span, "%s is not a class", source.Quote(name.Text))
	}
	return nil
}

// classOf returns the class of type t, or reports at span that it is not whole yet.
func (c *checker) classOf(t *types.Type, span source.Span) *typed.Class {
	c.follow(t)
	if class := c.globals.Scope.ClassOf(t); class != nil && class.Object() != nil {
		return class
	}
	c.notYet(t.Referent, span)
	return nil
}

func (c *checker) notYet(referent *types.Referent, span source.Span) {
	if !c.unfinished && !c.outermost.damaged {
		c.errorf(diag.Type, span, "%s is not declared yet", source.Quote(referent.Name)).
			WithHint(`declare it first, with "type ` + short(referent.Name) + ` = …"`)
	}
}

// define gives class its parent, its own fields, and the methods of its Decl.
func (c *checker) define(class, parent *typed.Class, fields []types.Field) {
	old, name, referent := *class, class.Decl.Name, class.Type.Referent
	object := types.NewObject(class.Name(), parent.Object(), slices.Clone(fields))
	if c.withinLimits(name.Span, object) == types.Invalid || c.tooMany(class, len(object.Fields), "fields") {
		object, fields = types.NewObject(class.Name(), nil, nil), nil
		c.damage(class)
	}
	again := old.Object() != nil
	if again && (old.Parent != parent || !types.Same(old.Object(), object)) {
		c.outdate(name, referent)
	}
	set(c, referent, types.Referent{Name: referent.Name, Type: object, Class: referent.Class, Parent: parent.Type.Referent})
	set(c, class, typed.Class{Type: old.Type, Parent: parent, Source: old.Source, Decl: old.Decl, Fields: fields, Slots: slices.Clone(parent.Slots)})
	members := class.Decl.Type.(*ast.ClassType).Members
	for i, member := range members {
		switch member := member.(type) {
		case *ast.VarDecl:
			for _, name := range member.Names {
				c.reusesField(parent, name)
			}
		case *ast.RoutineDecl:
			mistakes := len(c.errors)
			if !c.reusesField(class, member.Name) && !c.tooMany(class, max(len(class.Methods), len(class.Slots))+1, "methods") {
				c.method(class, member, &old)
			}
			if c.unfinished && i == len(members)-1 {
				c.errors = c.errors[:mistakes] // its marks may be on the next line
			}
		default:
		}
	}
	if !again {
		return
	}
	if !c.reshaped && !slices.EqualFunc(old.Slots, class.Slots, func(a, b *typed.Symbol) bool { return sameMethod(a.Routine, b.Routine) }) {
		c.reshape(name)
	}
	if c.globals.Redefined != nil {
		c.globals.Redefined(class)
	}
}

func (c *checker) tooMany(class *typed.Class, count int, members string) bool {
	if count > mostMembers && !c.damaged[class] {
		c.errorf(diag.Type, class.Decl.Name.Span, "%s has too many %s", source.Quote(class.Name()), members).WithHint("the limit is 1,000")
		c.damage(class)
	}
	return count > mostMembers
}

// reusesField reports a member with the name of one of the fields of class.
func (c *checker) reusesField(class *typed.Class, name *ast.Name) bool {
	reuses := slices.ContainsFunc(class.Object().Fields, func(field types.Field) bool { return field.Name == name.Text })
	if reuses {
		c.errorf(diag.Name, name.Span, "%s has a field %s already", source.Quote(class.Name()), source.Quote(name.Text)).WithHint("give this member another name")
	}
	return reuses
}

func sameMethod(a, b *typed.Routine) bool {
	return strings.EqualFold(a.Header.Name.Text, b.Header.Name.Text) && a.SameSignature(b)
}

// method adds one to class. If the class as it was had a body for it, the
// method has that as its Decl, and the session must check it again.
func (c *checker) method(class *typed.Class, decl *ast.RoutineDecl, old *typed.Class) {
	routine := c.header(decl, typed.Method{Class: class, Header: decl, Constructor: decl.Word == lexer.Constructor, Abstract: decl.Abstract})
	symbol := SymbolFor(routine)
	if owner := c.globals.Scope.Exact(class.Name()); owner != nil {
		symbol.Order, symbol.Rank = owner.Order, owner.Rank
	}
	c.takeSlot(symbol)
	for _, earlier := range class.Named(decl.Name.Text) {
		if earlier.Name == symbol.Name && (!routine.Overload || routine.Rivals(earlier.Routine)) {
			c.declaredTwice(symbol, earlier, "class")
			return
		}
	}
	class.Methods = append(class.Methods, symbol)
	for _, was := range old.Named(decl.Name.Text) {
		if r := was.Routine; r.Decl.Body != nil && !routine.Abstract && (r.Header == decl || r.Header.Word == decl.Word && r.SameSignature(routine)) {
			routine.Decl, routine.Source, symbol.Used = r.Decl, r.Source, was.Used
			return
		}
	}
	c.body(routine) // it has none, but its parameters are laid out
}

// requireClassesWhole reports what a program has announced and never given.
func (c *checker) requireClassesWhole() {
	for _, symbol := range c.entry.Declared {
		switch r := symbol.Routine; {
		case symbol.Class != nil && symbol.Class.Object() == nil:
			c.errorf(diag.Name, symbol.Span, "the class %s is announced, but never declared", source.Quote(symbol.Name)).
				WithHint(`declare it below, or write "class end" for one with no members`).Propose(after(symbol.Class.Decl.Type.Where(), " end"))
		case symbol.IsMethod() && r.Decl.Body == nil && !r.Abstract && !c.damaged[r.Class] && symbol.Source == c.text:
			c.errorf(diag.Name, symbol.Span, "%s is never given a body", source.Quote(symbol.Name)).
				WithHint(`write it after the class, as "` + r.Header.Word.String() + " " + short(symbol.Name) + ` …"`)
		}
	}
}

package check

import (
	"iter"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// This file checks the uses of objects: their fields and their methods.

// The methods of TObject that are no routines.
const (
	free      = "Free"
	className = "ClassName"
)

// A member is what a name means in a class: a field, some methods, or with neither Free or ClassName.
type member struct {
	name    string // as it is declared
	field   *types.Field
	methods []*typed.Symbol // the nearest class's first
}

// memberOf returns what name means in class, or nil. A nearer method hides one
// further up in any letter case, so "create" is not passed over for TObject's "Create".
func (c *checker) memberOf(class *typed.Class, name string) *member {
	fields := c.fieldsNamed(class.Object(), name)
	if len(fields) > 0 && fields[0].Name == name {
		return &member{name: name, field: fields[0]}
	}
	var methods []*typed.Symbol
	for ancestor := class; ancestor != nil; ancestor = ancestor.Parent {
		own := ancestor.Named(name)
		if methods == nil && len(fields) > 0 && ancestor.Parent != nil && len(own) == 0 && fields[len(fields)-1].Offset >= ancestor.Parent.Object().Size {
			break
		}
		if methods = addUnlessHidden(methods, own); len(own) > 0 && !slices.ContainsFunc(own, isMarked) {
			break
		}
	}
	switch {
	case len(methods) > 0:
		return &member{name: methods[0].Routine.Header.Name.Text, methods: methods}
	case len(fields) > 0:
		return &member{name: fields[len(fields)-1].Name, field: fields[len(fields)-1]}
	case strings.EqualFold(name, free):
		return &member{name: free}
	case strings.EqualFold(name, className):
		return &member{name: className}
	}
	return nil
}

// memberOfSelf returns what name means in the class whose method is being checked, if it is so spelt.
func (c *checker) memberOfSelf(name *ast.Name, spelt spelling) *member {
	if c.routine == nil || c.user.Class == nil {
		return nil
	}
	m := c.memberOf(c.user.Class, name.Text)
	if m == nil || spelt.exact && m.name != name.Text {
		return nil
	}
	if !spelt.exact {
		c.noteUse(spelt.text)
	}
	return m
}

func memberNames(class *typed.Class) iter.Seq[string] {
	var names []string
	for _, field := range class.Object().Fields {
		names = append(names, field.Name)
	}
	for ; class != nil; class = class.Parent {
		for _, method := range class.Methods {
			names = append(names, method.Routine.Header.Name.Text)
		}
	}
	return slices.Values(append(names, free, className))
}

// findMember is memberOf, and reports a name that is no member of the class of owner.
func (c *checker) findMember(class *typed.Class, owner string, x *ast.Call) *member {
	m := c.memberOf(class, x.Name.Text)
	if m != nil {
		return m
	}
	if c.parts(x.Args); c.damaged[class] {
		return nil
	}
	d := c.errorf(diag.Name, x.Name.Span, "%s has no field or method %s", owner, source.Quote(x.Name.Text))
	if len(c.errors) > diag.MaxShown || d.Suggest(x.Name.Text, memberNames(class)).Meant != "" {
		return nil
	}
	d.Hint = "the members of " + short(class.Name()) + " are " + source.Shorten(strings.Join(slices.Compact(slices.Collect(memberNames(class))), ", "), 80)
	for symbol := range c.symbolsInScope {
		if other := symbol.Class; other != nil && other.Object() != nil && other.Type.Referent.Is(class.Type.Referent) &&
			c.memberOf(other, x.Name.Text) != nil && isValue(x.Receiver) {
			receiver := x.Receiver.Where()
			d.WithHint(`the class `+short(other.Name())+` has one; for such an object, write "(`+c.text.Excerpt(receiver, 30)+" as "+short(other.Name())+`)"`).
				Propose(before(receiver, "("), after(receiver, " as "+other.Name()+")"))
			break
		}
	}
	return nil
}

func isValue(receiver ast.Expr) bool {
	_, inherited := receiver.(*ast.Inherited)
	return !inherited
}

func hasBrackets(x *ast.Call) bool { return x.Span.End > x.Name.Span.End }

// selection checks "Receiver.Name", with arguments or none, where the receiver may be a class or "inherited".
func (c *checker) selection(x *ast.Call) typed.Expr {
	if !isValue(x.Receiver) {
		return c.inherited(x)
	}
	base, t := c.valueOrType(x.Receiver)
	if t != nil {
		return c.construct(t, x)
	}
	return c.selectFrom(base, x)
}

// selectFrom checks a field or a method of base.
func (c *checker) selectFrom(base typed.Expr, x *ast.Call) typed.Expr {
	if !typeOf(base).IsClass() {
		return c.notCalled(c.field(base, x), x)
	}
	if class := c.classOf(typeOf(base), spanOf(base)); class != nil {
		if m := c.findMember(class, c.quote(base), x); m != nil {
			return c.useMember(base, m, x)
		}
	}
	return bad(x.Span)
}

// notCalled returns field, unless x gives it arguments.
func (c *checker) notCalled(field typed.Expr, x *ast.Call) typed.Expr {
	if !hasBrackets(x) {
		return field
	}
	if !invalid(field) {
		c.notCallable(x, "field", typeOf(field))
	}
	c.parts(x.Args)
	return bad(x.Span)
}

func (c *checker) self(span source.Span) typed.Expr { return c.variable(span, c.user.Self()) }

func (c *checker) useMember(object typed.Expr, m *member, x *ast.Call) typed.Expr {
	switch {
	case m.field != nil:
		block := &typed.Deref{Info: about(spanOf(object), typeOf(object).Referent.Type, object), Pointer: object}
		return c.notCalled(&typed.Field{Info: about(x.Span, m.field.Type, object), Record: block, Field: m.field}, x)
	case m.methods != nil:
		call := c.methodCall(object, m, x)
		if call == nil {
			return bad(x.Span)
		}
		routine := call.Callee.Routine
		call.Virtual, call.Frees = routine.Virtual, routine.Virtual && routine.Slot == 0
		return call
	case len(x.Args) > 0:
		c.errorf(diag.Type, x.Span, "%q takes no arguments", m.name)
		return bad(x.Span)
	case m.name == className:
		return &typed.ClassName{Info: about(x.Span, types.String, object), Object: object}
	}
	return &typed.Call{Info: typed.Info{Span: x.Span, Calls: true}, Callee: typed.TObject.Slots[0], Args: []typed.Expr{object}, Virtual: true, Frees: true, SkipsNil: true}
}

// methodCall returns the direct call of one of m's methods, or nil after an error.
func (c *checker) methodCall(object typed.Expr, m *member, x *ast.Call) *typed.Call {
	call, _ := c.callAmong(x, overloads{routines: m.methods}).(*typed.Call)
	if call != nil {
		call.Args = slices.Insert(call.Args, 0, object)
		if call.Callee.Routine.Constructor {
			call.Type = typeOf(object)
		}
	}
	return call
}

// construct checks "T.Create(…)".
func (c *checker) construct(t *types.Type, x *ast.Call) typed.Expr {
	if !t.IsClass() {
		return c.typeSelected(t, x)
	}
	class := c.classOf(t, x.Receiver.Where())
	if class == nil {
		return bad(x.Span)
	}
	m := c.findMember(class, source.Quote(class.Name()), x)
	if m == nil {
		return bad(x.Span)
	}
	if slices.ContainsFunc(m.methods, func(method *typed.Symbol) bool { return method.Routine.Constructor }) {
		call := c.methodCall(&typed.New{Info: about(x.Span, t), Class: class}, m, x)
		if call == nil {
			return bad(x.Span)
		}
		if call.Callee.Routine.Constructor {
			return call
		}
	}
	c.errorf(diag.Type, x.Span, "%s belongs to an object, not to the class %s", source.Quote(m.name), source.Quote(class.Name())).
		WithHint(`make one first, as in "var o := ` + short(class.Name()) + `.Create", and write "o.` + short(m.name) + `"`)
	return bad(x.Span)
}

// typeSelected reports a dot after a type that is no class.
func (c *checker) typeSelected(t *types.Type, x *ast.Call) typed.Expr {
	if t != types.Invalid {
		d := c.errorf(diag.Type, x.Receiver.Where(), "%s is a type, not a value", source.Quote(c.text.Slice(x.Receiver.Where())))
		if _, listed := t.Constant(x.Name.Text); listed {
			d.WithHint("its constants stand alone: write " + source.Quote(x.Name.Text)).Propose(replace(x.Span, x.Name.Text))
		}
	}
	return bad(x.Span)
}

// inherited checks "inherited m(…)", which calls the parent's method with no VMT.
func (c *checker) inherited(x *ast.Call) typed.Expr {
	if c.routine == nil || c.user.Class == nil {
		return bad(x.Span) // the body's class was reported
	}
	parent, self := c.user.Class.Parent, c.self(x.Receiver.Where())
	switch m := c.findMember(parent, source.Quote(parent.Name()), x); {
	case m == nil:
	case m.methods == nil:
		return c.useMember(self, m, x)
	default:
		if call := c.methodCall(self, m, x); call != nil {
			return call
		}
	}
	return bad(x.Span)
}

// passOn checks "inherited" alone, and returns nil if no ancestor has such a method.
func (c *checker) passOn(span source.Span) *typed.Call {
	method := c.user
	if c.routine == nil || method.Class == nil {
		return nil
	}
	namesakes := inheritedMethods(method.Class, method.Header.Name.Text)
	i := slices.IndexFunc(namesakes, func(m *typed.Symbol) bool {
		return slices.EqualFunc(m.Routine.WrittenParams(), method.WrittenParams(), func(a, b *typed.Symbol) bool { return types.Same(a.Type, b.Type) })
	})
	if i < 0 {
		return nil
	}
	args := make([]typed.Expr, len(method.Params))
	for i, param := range method.Params {
		args[i] = c.variable(span, param)
		c.markUsed(param)
	}
	return c.callOf(span, namesakes[i], args)
}

package check

import (
	"maps"
	"slices"
	"strings"

	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// This file checks the declarations of methods: their marks, their slots and their bodies.

// takeSlot puts a method in its class's VMT, if its marks say so.
func (c *checker) takeSlot(method *typed.Symbol) {
	routine := method.Routine
	class, decl := routine.Class, routine.Header
	namesakes := inheritedMethods(class, decl.Name.Text)
	switch {
	case decl.BadHeader:
	case decl.Word == lexer.Destructor && (!strings.EqualFold(decl.Name.Text, "Destroy") || len(decl.Params) > 0 || !decl.Override):
		whole := "destructor Destroy"
		if !decl.Override {
			whole += "; override"
		}
		c.errorf(diag.Type, decl.Header, `the only destructor is "destructor Destroy; override;"`).Propose(replace(decl.Header, whole))
	case routine.Constructor && (decl.Virtual || decl.Override || decl.Abstract):
		c.errorf(diag.Type, decl.Header, "a constructor cannot be virtual").WithHint("leave out its marks: it hides an inherited one by itself")
	case decl.Virtual && decl.Override:
		c.errorf(diag.Type, decl.Header, `a method is either "virtual" or "override"`).WithHint(`the first of its kind is "virtual", and the later ones are "override"`)
	case decl.Abstract && !decl.Virtual && !decl.Override:
		c.errorf(diag.Type, decl.Header, "only a virtual method can be abstract").
			WithHint(`write "virtual; abstract;"`).Propose(after(decl.Header, "; virtual"))
	case decl.Override:
		c.override(method, namesakes)
	default:
		c.warnOfHiding(routine, namesakes)
		if decl.Virtual {
			routine.Virtual, routine.Slot, class.Slots = true, len(class.Slots), append(class.Slots, method)
		}
	}
}

// inheritedMethods returns those of a name in the ancestors of class, the nearest first.
func inheritedMethods(class *typed.Class, name string) (all []*typed.Symbol) {
	for ancestor := class.Parent; ancestor != nil; ancestor = ancestor.Parent {
		all = append(all, ancestor.Named(name)...)
	}
	return all
}

func (c *checker) override(method *typed.Symbol, namesakes []*typed.Symbol) {
	routine, decl := method.Routine, method.Routine.Header
	i := slices.IndexFunc(namesakes, func(m *typed.Symbol) bool { return m.Routine.SameSignature(routine) })
	if i >= 0 && namesakes[i].Routine.Virtual {
		taken := namesakes[i].Routine
		if (taken.Slot == 0) != (decl.Word == lexer.Destructor) {
			c.errorf(diag.Type, decl.Header, `"Destroy" is a destructor`).Propose(replace(decl.Header, "destructor Destroy"))
		}
		routine.Virtual, routine.Slot, routine.Overload = true, taken.Slot, routine.Overload || taken.Overload
		routine.Class.Slots[taken.Slot] = method
		return
	}
	if c.damaged[routine.Class] {
		return
	}
	d := c.errorf(diag.Type, decl.Name.Span, "%s has no virtual method to override", source.Quote(routine.Name))
	switch {
	case i >= 0:
		other := namesakes[i].Routine
		d.WithNote(source.Quote(other.Name)+" is not virtual", other.Class.Source, other.Header.Header).WithHint(`write "virtual;" after that header`)
		if other.Class.Source == c.text {
			d.Propose(after(other.Header.Header, "; virtual"))
		}
	case len(namesakes) > 0:
		showHeader(d, namesakes[0].Routine).Hint = "give it the same parameters and result as " + source.Quote(namesakes[0].Name)
	case d.Suggest(decl.Name.Text, memberNames(routine.Class.Parent)).Meant == "":
		d.Hint = `no ancestor has one of this name; to start one here, write "virtual" in place of "override"`
	}
}

func (c *checker) warnOfHiding(routine *typed.Routine, namesakes []*typed.Symbol) {
	for _, other := range namesakes {
		if routine.Overload && !routine.Rivals(other.Routine) {
			continue
		}
		if other.Routine.Virtual {
			d := c.warnf(diag.Type, routine.Header.Name.Span, "%s hides the virtual method %s", source.Quote(routine.Name), source.Quote(other.Name)).
				WithHint(`to take its place, give it the same header and mark it "override"`)
			if !routine.Header.Virtual {
				d.Propose(after(routine.Header.Header, "; override"))
			}
		}
		return
	}
}

// methodBody is the first pass over "procedure T.m …", which takes the place of any body that T.m had.
func (c *checker) methodBody(decl *ast.RoutineDecl) *typed.Routine {
	if c.routine != nil {
		c.errorf(diag.Type, decl.Class.Span.To(decl.Name.Span), "a method's body cannot stand inside a routine").WithHint("move it out, after its class")
		c.outermost.damaged = true
		return nil
	}
	class := c.classNamed(decl.Class)
	if class == typed.TObject {
		c.errorf(diag.Type, decl.Class.Span, `the methods of "TObject" cannot be changed`).WithHint("declare a class of your own")
	}
	if class == nil || class == typed.TObject {
		c.outermost.damaged = c.outermost.damaged || c.program
		return nil
	}
	routine := c.header(decl, typed.Method{Class: class, Header: decl, Constructor: decl.Word == lexer.Constructor})
	method := c.methodFor(routine)
	if method == nil {
		c.damage(class) // the method that it was meant for lacks a body through no new mistake
		return routine
	}
	announced := method.Routine
	routine.Name, routine.Method, routine.Overload = announced.Name, announced.Method, announced.Overload
	mistakes := len(c.errors)
	inClass := c.classHeader(announced)
	c.errors = c.errors[:mistakes] // they were reported with the class
	maps.Copy(routine.Uses, inClass.Uses)
	maps.Copy(routine.Needs, inClass.Needs)
	if c.bodies == nil {
		c.bodies = map[*typed.Symbol]bool{}
	}
	c.bodies[method] = true
	set(c, &method.Routine, routine)
	if !c.declaredHere(method) {
		c.entry.Declared = append(c.entry.Declared, method)
	}
	return routine
}

// methodFor returns the method that routine is the body of, or nil after an error.
func (c *checker) methodFor(routine *typed.Routine) *typed.Symbol {
	class, decl := routine.Class, routine.Decl
	set := class.Named(decl.Name.Text)
	if len(set) == 0 {
		if !c.damaged[class] && !decl.BadHeader {
			d := c.errorf(diag.Name, decl.Name.Span, "%s has no method %s", source.Quote(class.Name()), source.Quote(decl.Name.Text))
			if len(inheritedMethods(class, decl.Name.Text)) > 0 || d.Suggest(decl.Name.Text, memberNames(class)).Meant == "" {
				d.Hint = "write its header in the class first"
			}
		}
		return nil
	}
	method := set[max(0, slices.IndexFunc(set, func(m *typed.Symbol) bool { return m.Routine.Rivals(routine) }))]
	switch announced := method.Routine; {
	case decl.BadHeader || announced.Header.BadHeader:
	case announced.Header.Word != decl.Word || !announced.SameSignature(routine):
		if !c.unfinished {
			c.differentHeader(routine, class.Source, announced.Header, "the declaration")
		}
	case announced.Abstract:
		c.errorf(diag.Type, decl.Name.Span, "%s is abstract, so it has no body", source.Quote(method.Name)).
			WithNote("it is declared here", class.Source, announced.Header.Header).WithHint(`take "abstract;" out there, or give this body to a descendant`)
	case c.bodies[method]:
		c.errorf(diag.Name, decl.Name.Span, "%s is given a body twice", source.Quote(method.Name)).WithNote("the first is here", c.text, announced.Decl.Header)
	case decl.Body == nil:
		c.errorf(diag.Type, decl.Name.Span, `a method needs no "forward": its class declares it`)
	default:
		return method
	}
	return nil
}

// classHeader checks a method's header in its class again.
func (c *checker) classHeader(method *typed.Routine) *typed.Routine {
	text, listen := c.text, c.Listen
	defer func() { c.text, c.Listen = text, listen }()
	c.text, c.Listen = method.Class.Source, nil
	return c.header(method.Header, method.Method)
}

// methodAgain is Header for a method: both of its headers are checked, and must still agree.
func (c *checker) methodAgain(old *typed.Routine) *typed.Routine {
	announced := c.classHeader(old)
	if old.Decl == old.Header {
		return announced
	}
	routine := c.header(old.Decl, old.Method)
	maps.Copy(routine.Uses, announced.Uses)
	maps.Copy(routine.Needs, announced.Needs)
	if len(c.errors) == 0 {
		c.requireSameHeader(routine, announced, "the declaration")
	}
	return routine
}

package types

// Address returns the place on the heap that a pointer's cell names. The cell
// is 0 for nil. Otherwise its low half is the address, and its high half tells
// the block from the others that have had that address.
func Address(pointer int64) int { return int(uint32(pointer)) }

// A Referent is the name after a "^", or the name of a class: what a block is
// made as. There is one for each such name, and it outlives a redeclaration,
// which changes its Type and Parent in place. So keep the Referent, not those.
type Referent struct {
	Name string
	// Type is that of the block, and nil while the name waits to be declared.
	// An object's is a record whose fields start at cell 1, the parent's first.
	Type *Type
	// Class is 0 for a plain block. Otherwise it numbers the classes of a
	// session from 1, which is TObject, and can serve as an object's cell 0.
	Class  int
	Parent *Referent
}

// TObject is the class that all others descend from.
var TObject = NewClass(&Referent{Name: "TObject", Class: 1, Type: NewObject("TObject", nil, nil)})

// NewPointer returns the type ^to.
func NewPointer(to *Referent) *Type { return &Type{Kind: PointerKind, Size: 1, Referent: to} }

// NewClass returns the type of the variables that point to objects.
func NewClass(objects *Referent) *Type {
	return &Type{Kind: PointerKind, Name: objects.Name, Size: 1, Referent: objects}
}

// NewObject returns the block of a class: a cell for its VMT, the fields of its parent's block, and its own.
func NewObject(class string, parent *Type, own []Field) *Type {
	var fields []Field
	if parent != nil {
		fields = append(fields, parent.Fields...)
	}
	t := &Type{Kind: RecordKind, Name: class, Depth: 1}
	t.Size = t.layOut(Parts{Fields: append(fields, own...)}, 1, nil)
	return t
}

// IsClass reports whether t points to objects.
func (t *Type) IsClass() bool { return t.Referent != nil && t.Referent.Class != 0 }

// Is reports whether r is the class ancestor or descends from it.
func (r *Referent) Is(ancestor *Referent) bool { return r.Distance(ancestor) >= 0 }

// Distance returns how many parents up from r ancestor is, or -1.
func (r *Referent) Distance(ancestor *Referent) int {
	for steps := 0; r != nil; r, steps = r.Parent, steps+1 {
		if r == ancestor {
			return steps
		}
	}
	return -1
}

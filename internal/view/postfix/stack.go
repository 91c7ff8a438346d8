package postfix

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A row shows only so much, or the table would grow with the square of the expression.
const (
	longestValue = 24 // characters
	deepestShown = 12 // items of the stack
)

// An item is a scalar, or an array or record in the store.
type item struct {
	text   string
	scalar types.Value
	// datum has the item's type, and its cells if it came from the store. An
	// array or record with no Cells is all zero.
	datum types.Datum
}

type stack []item

func (s stack) picture() string {
	hidden := max(0, len(s)-deepestShown)
	if hidden > 0 {
		return fmt.Sprintf("(%d more) %s", hidden, join(s[hidden:], " "))
	}
	return join(s, " ")
}

func join(items []item, separator string) string {
	texts := make([]string, len(items))
	for i, it := range items {
		texts[i] = it.text
	}
	return strings.Join(texts, separator)
}

func (s *stack) pop(n int) []item {
	top := slices.Clone((*s)[len(*s)-n:])
	*s = (*s)[:len(*s)-n]
	return top
}

func scalar(t *types.Type, v types.Value) item {
	brief := v
	brief.Text = source.Shorten(v.Text, longestValue)
	return item{text: t.Describe(brief), scalar: v, datum: types.Datum{Type: t}}
}

// stored returns the item for d. An array or a record is shown by its name.
func stored(name string, d types.Datum) item {
	switch {
	case !d.Type.Scalar():
		return item{text: source.Shorten(name, longestValue), datum: d}
	case d.Cells == nil:
		return scalar(d.Type.Base(), types.Value{})
	}
	it := scalar(d.Type.Base(), d.Scalar())
	it.datum = d.Part(d.Type.Base(), 0)
	return it
}

func (it item) part(name string, t *types.Type, offset int) item {
	if it.datum.Cells == nil {
		return stored(name, types.Datum{Type: t})
	}
	return stored(name, it.datum.Part(t, offset))
}

// field picks from a record, unless the field's variant is not active.
func (it item) field(name string, f *types.Field) (item, error) {
	for _, variant := range f.Guards() {
		tag := it.part("", variant.Of.Tag.Type, variant.Of.Tag.Offset).scalar.Int
		if !variant.Matches(tag) {
			return item{}, errors.New(variant.Of.Inactive(f.Name, tag))
		}
	}
	return it.part(name, f.Type, f.Offset), nil
}

// block follows a pointer, which errors call name.
func (it item) block(name string) (types.Datum, *types.Referent, error) {
	if it.scalar.Int == 0 {
		return types.Datum{}, nil, fmt.Errorf("%q is nil", name)
	}
	block, made := it.datum.Target()
	if made == nil {
		return block, nil, fmt.Errorf("%q points to a block that was already freed", name)
	}
	return block, made, nil
}

// element picks from an array or a string.
func element(name string, from item, index int64) (item, error) {
	t, text := from.datum.Type, from.scalar.Text
	low, high := int64(1), int64(utf8.RuneCountInString(text))
	if t != types.String {
		low, high = t.Low, t.High
	}
	switch {
	case index < low || index > high:
		return item{}, fmt.Errorf("index %d is outside %d..%d", index, low, high)
	case t == types.String:
		return scalar(types.String, types.Value{Text: string([]rune(text)[index-1])}), nil
	}
	return from.part(name, t.Elem, int(index-low)*t.Elem.Size), nil
}

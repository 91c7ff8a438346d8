// The tables of the named encodings are too large for the web page, which names none.

//go:build !js

package source

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// EncodingNamed finds an encoding by a name such as "windows-1250" or "gbk".
func EncodingNamed(name string) (Encoding, error) {
	if name == "" {
		return Encoding{}, nil
	}
	// Windows users know these code pages by numbers that neither index has.
	label := strings.NewReplacer("cp932", "shift_jis", "cp949", "euc-kr", "cp950", "big5").Replace(strings.ToLower(name))
	table, err := htmlindex.Get(label)
	if err != nil {
		table, _ = ianaindex.IANA.Encoding(name) // knows the DOS code pages
	}
	switch table {
	case nil:
		return Encoding{}, fmt.Errorf("unknown encoding %q; try utf-8, windows-1250, windows-1252, gbk or shift_jis", name)
	case unicode.UTF8:
		return Encoding{}, nil
	}
	return Encoding{table}, nil
}

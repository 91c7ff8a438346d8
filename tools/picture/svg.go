package main

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	cellWidth  = 9
	cellHeight = 19
	margin     = 16
	plainInk   = "#d8dee9"
)

var inks = [...]string{"#3b4252", "#f07178", "#a3d977", "#ebcb8b", "#81a1c1", "#c792ea", "#88d0e0", "#e5e9f0"}

// A pen is the state that the terminal's colour codes set.
type pen struct {
	ink         string
	bold, faint bool
}

func (p *pen) apply(codes string) {
	for code := range strings.SplitSeq(codes, ";") {
		switch n, _ := strconv.Atoi(code); { // no number means 0
		case n == 0:
			*p = pen{ink: plainInk}
		case n == 1:
			p.bold = true
		case n == 2:
			p.faint = true
		case n == 39:
			p.ink = plainInk
		case 30 <= n && n <= 37:
			p.ink = inks[n-30]
		}
	}
}

// write places each word by itself, so that columns line up in any font.
func (p *pen) write(out *strings.Builder, text string, column, row int) {
	attributes := fmt.Sprintf(`fill="%s"`, p.ink)
	if p.bold {
		attributes += ` font-weight="bold"`
	}
	if p.faint {
		attributes += ` opacity="0.6"`
	}
	for word := range strings.SplitSeq(text, " ") {
		width := utf8.RuneCountInString(word)
		if width > 0 {
			fmt.Fprintf(out, `<text x="%d" y="%d" textLength="%d" %s>%s</text>`,
				margin+column*cellWidth, margin+(row+1)*cellHeight-5, width*cellWidth, attributes, html.EscapeString(word))
		}
		column += width + 1
	}
}

func draw(screen string) string {
	var out strings.Builder
	lines := strings.Split(screen, "\n")
	width, height := columns*cellWidth+2*margin, len(lines)*cellHeight+2*margin
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">`, width, height)
	fmt.Fprintf(&out, "\n"+`<rect width="%d" height="%d" rx="8" fill="#1e222a"/>`+"\n", width, height)
	p := pen{ink: plainInk}
	for row, line := range lines {
		column := 0
		for i, text := range strings.Split(line, "\x1b[") {
			if codes, rest, _ := strings.Cut(text, "m"); i > 0 {
				p.apply(codes)
				text = rest
			}
			p.write(&out, text, column, row)
			column += utf8.RuneCountInString(text)
		}
		out.WriteByte('\n')
	}
	return out.String() + "</svg>\n"
}

//go:build !js

package data

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The content of a cell, or of a shared string.
type content struct {
	text                 string
	hasValue, hasFormula bool
}

// readContent reads to the end of the element that was just opened. It joins the runs of rich text,
// and leaves out their phonetic guides.
func readContent(markup *xml.Decoder) (c content, err error) {
	var text []byte
	for depth, inText := 1, false; depth > 0 && err == nil; {
		var token xml.Token
		switch token, err = markup.Token(); token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			c.hasValue, c.hasFormula = c.hasValue || name == "v", c.hasFormula || name == "f"
			if inText = name == "v" || name == "t"; inText || name == "is" || name == "r" {
				depth++
			} else {
				err = markup.Skip()
			}
			if name == "is" {
				text = text[:0]
			}
		case xml.EndElement:
			depth, inText = depth-1, false
		case xml.CharData:
			if inText {
				text = append(text, token...)
			}
		}
	}
	c.text = unescaped(string(text))
	return c, err
}

// escapes matches a character that XML cannot hold, as in _x000D_.
var escapes = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

// sharedStrings holds the texts that cells refer to by number, joined so that each costs little memory.
type sharedStrings struct {
	text   string
	bounds []int32
}

func (s sharedStrings) at(number string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(number))
	if err != nil || i < 0 || i >= len(s.bounds)-1 {
		return "", errors.New("a cell's text is missing")
	}
	return s.text[s.bounds[i]:s.bounds[i+1]], nil
}

func (b *workbook) readSharedStrings() error {
	at := slices.IndexFunc(b.parts, isSharedStrings)
	if at < 0 {
		return nil
	}
	part, err := b.parts[at].Open()
	if err != nil {
		return err
	}
	defer func() { _ = part.Close() }()
	var text strings.Builder
	for markup, bounds := b.decoder(part), []int32{0}; ; {
		token, err := markup.Token()
		if errors.Is(err, io.EOF) {
			b.shared = sharedStrings{text.String(), bounds}
			return nil
		}
		if element, _ := token.(xml.StartElement); element.Name.Local == "si" {
			var c content
			c, err = readContent(markup)
			text.WriteString(c.text)
			bounds = append(bounds, int32(text.Len()))
		}
		if err != nil {
			return err
		}
		if text.Len() > MaxFileBytes || len(bounds) > maxCells {
			return errors.New("it holds too much text")
		}
	}
}

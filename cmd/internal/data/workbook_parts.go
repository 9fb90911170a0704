//go:build !js

package data

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"
)

// neededParts returns a workbook's parts, less its pictures, caches and the like, after checking that
// the rest unpacks to a sane size. archive/zip holds each part to the size that it declares.
func neededParts(raw []byte) ([]*zip.File, error) {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damaged(err)
	}
	var parts []*zip.File
	var total uint64
	for _, part := range archive.File {
		name := partName(part)
		streamed := isStreamed(part)
		if !streamed && !isStructure(name) {
			continue
		}
		size := part.UncompressedSize64
		if total += min(size, maxUnpackedBytes+1); total > maxUnpackedBytes ||
			size > maxPartBytes && (!streamed || size/maxCompression > min(part.CompressedSize64, uint64(len(raw)))) {
			return nil, fmt.Errorf("the workbook's part %s unpacks to %d MiB, which is over the limit; save the sheet as CSV", quote(part.Name), size>>20)
		}
		parts = append(parts, part)
	}
	if !slices.ContainsFunc(parts, func(part *zip.File) bool { return strings.HasSuffix(partName(part), "workbook.xml") }) {
		return nil, errors.New("this is a zip archive but not an .xlsx workbook; unpack it, or save the sheet as .xlsx or .csv")
	}
	return parts, nil
}

func partName(part *zip.File) string { return strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/")) }

func isStructure(name string) bool {
	base := path.Base(name)
	return strings.HasPrefix(base, "workbook") || base == ".rels" || base == "styles.xml" || base == "[content_types].xml"
}

func isSharedStrings(part *zip.File) bool { return path.Base(partName(part)) == "sharedstrings.xml" }

// isStreamed reports whether a part holds cells or their text.
func isStreamed(part *zip.File) bool {
	name := partName(part)
	return isSharedStrings(part) || path.Ext(name) == ".xml" && (strings.HasSuffix(path.Dir(name), "sheets") || strings.HasPrefix(path.Base(name), "sheet"))
}

// repackStructure returns an archive with no cells in it. The library gets no more, so it has
// nothing to put in the temporary folder.
func repackStructure(parts []*zip.File) (io.Reader, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, part := range parts {
		if isStreamed(part) {
			continue
		}
		if err := archive.Copy(part); err != nil {
			return nil, err
		}
	}
	return &packed, archive.Close()
}

// openSheetPart follows the workbook's relationships to a sheet's XML.
func (b *workbook) openSheetPart(sheet string) (io.ReadCloser, error) {
	content, err := b.openPart("workbook.xml.rels")
	if err != nil {
		return nil, err
	}
	defer func() { _ = content.Close() }()
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.NewDecoder(content).Decode(&links); err != nil {
		return nil, err
	}
	for _, each := range b.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if each.Name == sheet && link.ID == each.ID {
				return b.openPart(path.Clean("/" + strings.ReplaceAll(link.Target, `\`, "/"))[1:])
			}
		}
	}
	return nil, errors.New("a sheet is missing")
}

func (b *workbook) openPart(name string) (io.ReadCloser, error) {
	for _, part := range b.parts {
		if strings.HasSuffix("/"+partName(part), "/"+strings.ToLower(name)) {
			return part.Open()
		}
	}
	return nil, fmt.Errorf("%s is missing", name)
}

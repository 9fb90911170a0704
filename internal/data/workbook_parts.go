package data

import (
	"archive/zip"
	"bytes"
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
		streamed := strings.HasPrefix(name, "xl/worksheets/sheet") || name == "xl/sharedstrings.xml"
		if !streamed && !isStructure(name) {
			continue
		}
		size := part.UncompressedSize64
		if total += min(size, maxUnpackedBytes+1); total > maxUnpackedBytes ||
			size > maxPartBytes && (!streamed || size/maxPacking > min(part.CompressedSize64, uint64(len(raw)))) {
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
	return strings.HasPrefix(base, "workbook") || base == ".rels" || base == "styles.xml" || base == "[content_types].xml" ||
		strings.HasSuffix(path.Dir(name), "sheets") && path.Ext(name) == ".xml"
}

func repack(parts []*zip.File) (io.Reader, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, part := range parts {
		if err := archive.Copy(part); err != nil {
			return nil, err
		}
	}
	return &packed, archive.Close()
}

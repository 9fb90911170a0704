package data

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// sheetOf returns a workbook with a title, a header and the cells in column B, in the given format.
func sheetOf[T any](t testing.TB, style excelize.Style, cells ...T) *excelize.File {
	t.Helper()
	book := excelize.NewFile()
	must(t, book.SetCellStr("Sheet1", "A1", "Checkout"))
	must(t, book.SetSheetRow("Sheet1", "A3", &[]string{"till", "Service"}))
	must(t, book.SetSheetCol("Sheet1", "B4", &cells))
	id, err := book.NewStyle(&style)
	must(t, err)
	must(t, book.SetCellStyle("Sheet1", "B3", "B9", id))
	return book
}

func saved(t testing.TB, book *excelize.File) string {
	t.Helper()
	buffer, err := book.WriteToBuffer()
	must(t, err)
	return buffer.String()
}

func TestWorkbookCellsAreReadAsStoredAndNotAsShown(t *testing.T) {
	builtIn := func(id int) excelize.Style { return excelize.Style{NumFmt: id} }
	custom := func(code string) excelize.Style { return excelize.Style{CustomNumFmt: &code} }
	moments := Request{Column: "service", Timestamps: true}
	noon := time.Date(2025, 4, 3, 12, 0, 0, 0, time.UTC)
	checkAll(t, []reading{
		{saved(t, sheetOf(t, builtIn(3), 1.234, 1234.5678, 987)), service, []float64{1.234, 1234.5678, 987}, ""},
		{saved(t, sheetOf(t, custom(`[Red]0.0 "days"`), 1.25)), Request{}, []float64{1.25}, ""},
		{saved(t, sheetOf(t, builtIn(45), 90.0/86400, 3723.5/86400)), service, []float64{90, 3723.5}, "`0:01:30` is 90"},
		{saved(t, sheetOf(t, custom("[h]:mm:ss"), 1.5)), Request{Unit: "hours"}, []float64{36}, ""},
		{saved(t, sheetOf(t, custom("[h]:mm:ss"), -0.5)), service, nil, "row 4…negative"},
		{saved(t, sheetOf(t, builtIn(14), noon, noon.Add(90*time.Second))), moments, []float64{90}, ""},
		{saved(t, sheetOf(t, custom("dd/mm/yyyy"), noon, noon.Add(24*time.Hour))), moments, []float64{86400}, ""},
		{saved(t, sheetOf(t, builtIn(20), noon, noon.Add(25*time.Hour))), moments, []float64{90000}, ""},
		{saved(t, sheetOf(t, builtIn(22), noon)), service, nil, "sheet `Sheet1`, column `Service`: row 4…`timestamps: true`"},
		{saved(t, sheetOf(t, builtIn(45), "1:30", "NA", "0:45")), service, []float64{90, 45}, "(row 5)"},
		{saved(t, sheetOf(t, builtIn(49), "1,5", "2")), service, []float64{1.5, 2}, ""},
		{saved(t, sheetOf(t, builtIn(49), "1,234")), service, nil, "ambiguous"},
		{saved(t, sheetOf(t, builtIn(0), "1,5", "1.234")), service, nil, "row 4…text among numbers"},
		{saved(t, sheetOf(t, builtIn(0), 1.234)), Request{Decimal: "comma"}, []float64{1.234}, ""},
		{saved(t, sheetOf(t, builtIn(0), true, false)), service, nil, "row 4"},
	})
}

func TestChoosingTheSheet(t *testing.T) {
	book := sheetOf(t, excelize.Style{}, 1.5)
	_, err := book.NewSheet("April")
	must(t, err)
	must(t, book.SetSheetCol("April", "A1", &[]string{"wait", "2"}))
	checkAll(t, []reading{
		{saved(t, book), Request{Column: "wait"}, []float64{2}, ""},
		{saved(t, book), Request{Column: "wiat"}, nil, "did you mean `wait`?"},
		{saved(t, book), Request{Sheet: "Aprl"}, nil, "did you mean `April`?"},
	})
	must(t, book.SetCellStr("April", "A1", "service"))
	checkAll(t, []reading{
		{saved(t, book), service, nil, "`Sheet1` and `April`…`sheet: Sheet1`"},
		{saved(t, book), Request{Column: "service", Sheet: "april"}, []float64{2}, ""},
	})
}

// altered returns a workbook with one part rewritten.
func altered(t *testing.T, name string, change func(string) string) string {
	t.Helper()
	original := saved(t, sheetOf(t, excelize.Style{}, 1.5, 2.5))
	archive, err := zip.NewReader(strings.NewReader(original), int64(len(original)))
	must(t, err)
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, part := range archive.File {
		if part.Name != name {
			must(t, writer.Copy(part))
			continue
		}
		reader, err := part.Open()
		must(t, err)
		content, err := io.ReadAll(reader)
		must(t, err)
		w, err := writer.Create(name)
		must(t, err)
		_, err = io.WriteString(w, change(string(content)))
		must(t, err)
	}
	must(t, writer.Close())
	return out.String()
}

func TestDamagedAndOversizedWorkbooksAreRefused(t *testing.T) {
	const sheet = "xl/worksheets/sheet1.xml"
	inflate := func(xml string) string { return xml + strings.Repeat(" ", 2*maxPartBytes) }
	whole := saved(t, sheetOf(t, excelize.Style{}, 1.5))
	checkAll(t, []reading{
		{altered(t, sheet, inflate), service, nil, "sheet1.xml` unpacks to 8 MiB"},
		{altered(t, "xl/styles.xml", inflate), service, nil, "styles.xml` unpacks"},
		{altered(t, "xl/theme/theme1.xml", inflate), service, []float64{1.5, 2.5}, ""},
		{altered(t, sheet, func(xml string) string { return strings.Split(xml, "2.5")[0] }), service, nil, "save it again"},
		{altered(t, sheet, func(xml string) string { return strings.Replace(xml, `<row r="5"`, `<row <r="5"`, 1) }), service, nil, "save it again"},
		{whole[:len(whole)/2], service, nil, "save it again"},
	})
}

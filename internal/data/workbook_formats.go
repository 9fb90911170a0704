package data

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A format is a kind of number format. A workbook stores dates and durations as numbers of days,
// and only a cell's format says which it is.
type format int

const (
	numberFormat format = iota
	dateFormat
	timeFormat
)

func (b *workbook) classifyFormats() error {
	properties, err := b.GetWorkbookProps()
	if err != nil || b.Styles == nil || b.Styles.CellXfs == nil {
		return err
	}
	b.from1904 = properties.Date1904 != nil && *properties.Date1904
	custom := map[int]format{}
	if b.Styles.NumFmts != nil {
		for _, each := range b.Styles.NumFmts.NumFmt {
			custom[each.NumFmtID] = customFormat(each.FormatCode)
		}
	}
	b.formats = make([]format, len(b.Styles.CellXfs.Xf))
	for style, each := range b.Styles.CellXfs.Xf {
		if each.NumFmtID != nil {
			var isCustom bool
			if b.formats[style], isCustom = custom[*each.NumFmtID]; !isCustom {
				b.formats[style] = builtInFormat(*each.NumFmtID)
			}
		}
	}
	return nil
}

// literals matches what a format prints as it stands, and its colours and locales, but not [h].
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)

func customFormat(code string) format {
	switch code = literals.ReplaceAllString(strings.ToLower(code), ""); {
	case strings.Contains(code, "y") || strings.Contains(code, "mmm") || strings.Contains(code, "d") && strings.ContainsAny(code, "/-"):
		return dateFormat
	case strings.ContainsAny(code, "dhms"):
		return timeFormat
	}
	return numberFormat
}

// builtInFormat classifies the formats that a workbook names by number only.
func builtInFormat(id int) format {
	switch {
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33:
		return timeFormat
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58:
		return dateFormat
	}
	return numberFormat
}

// spellClock writes a stored date or time to the millisecond, which is all that spreadsheets keep.
func (b workbook) spellClock(stored string, kind format) string {
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(days) < 3e6) {
		return stored
	}
	millis := int64(math.Round(math.Abs(days) * 86400e3))
	const year1950 = 18264
	if days >= year1950 || kind == dateFormat && days >= 1 { // A date may show its time of day only.
		origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if b.from1904 {
			origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return time.UnixMilli(origin.UnixMilli() + millis).UTC().Format("2006-01-02 15:04:05.999")
	}
	text := strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", millis/3600e3, millis/60e3%60, millis/1e3%60, millis%1e3), ".000")
	if days < 0 {
		return "-" + text
	}
	return text
}

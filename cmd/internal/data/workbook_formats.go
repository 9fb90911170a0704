//go:build !js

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

var thaiCodes = strings.NewReplacer("ปป", "yy", "ดดด", "mmm", "ช:นน", "h:mm", "นน:ทท", "mm:ss", "[ช]", "[h]")

func customFormat(code string) format {
	switch code = literals.ReplaceAllString(thaiCodes.Replace(strings.ToLower(code)), ""); {
	case strings.Contains(code, "y") || strings.Contains(code, "mmm") || strings.Contains(code, "d") && strings.ContainsAny(code, "/-"):
		return dateFormat
	case strings.ContainsAny(code, "dhms"):
		return timeFormat
	}
	return numberFormat
}

// builtInFormat classifies the formats that a workbook names by number only. Those from 27 to 36
// and from 50 to 58 are East Asian, and those from 71 are Thai.
func builtInFormat(id int) format {
	switch {
	case id >= 18 && id <= 21, id >= 45 && id <= 47, id == 32, id == 33, id == 75, id == 76, id >= 78 && id <= 80:
		return timeFormat
	case id >= 14 && id <= 22, id >= 27 && id <= 36, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return dateFormat
	}
	return numberFormat
}

// dateTimeText writes a stored date or time.
func (b *workbook) dateTimeText(stored string, kind format) string {
	days, err := strconv.ParseFloat(stored, 64)
	if err != nil || !(math.Abs(days) < 3e6) {
		return stored
	}
	seconds, nanos := splitSeconds(days, stored)
	const year1950 = 18264
	if days >= year1950 || kind == dateFormat && days >= 1 { // A date may show its time of day only.
		origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
		if b.from1904 {
			origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
		}
		return time.Unix(origin.Unix()+seconds, nanos).UTC().Round(time.Microsecond).Format("2006-01-02 15:04:05.999999")
	}
	text := fmt.Sprintf("%d:%02d:%02d.%09d", seconds/3600, seconds/60%60, seconds%60, nanos)
	if text = strings.TrimSuffix(strings.TrimRight(text, "0"), "."); days < 0 {
		return "-" + text
	}
	return text
}

// splitSeconds turns the size of a number of days into seconds and nanoseconds. It gives whole
// milliseconds where the rest is only rounding error, from the stored digits or from subtracting dates.
func splitSeconds(days float64, stored string) (seconds, nanos int64) {
	const dateError, longEnough = 2e-6, 0.1
	exact, noise := math.Abs(days)*86400, 0.0
	if _, decimals, _ := strings.Cut(stored, "."); allDigits(decimals) {
		noise = 86400 * math.Pow10(-len(decimals)) // Some writers cut digits off, so a whole last digit may be lost.
	}
	if exact >= longEnough || days < 0 {
		noise += dateError
	}
	if millis := math.Round(exact * 1e3); math.Abs(exact-millis/1e3) <= noise {
		return int64(millis) / 1e3, int64(millis) % 1e3 * 1e6
	}
	whole, fraction := math.Modf(exact)
	nanos = int64(math.Round(fraction * 1e9))
	return int64(whole) + nanos/1e9, nanos % 1e9
}

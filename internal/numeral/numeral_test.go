package numeral

import (
	"math"
	"testing"
)

func TestTexts(t *testing.T) {
	for _, c := range [][2]string{
		{Significant(0.1+0.2, 10), "0.3"},
		{Significant(-1234.5, 2), "-1200"},
		{Significant(math.Copysign(0, -1), 3), "0"},
		{Significant(0.000099996, 3), "0.0001"},
		{Significant(1.234e-5, 2), "1.2e-05"},
		{Significant(1700000000.4, 10), "1700000000"},
		{Significant(9.996e11, 3), "1e+12"},
		{Grouped(999), "999"},
		{Grouped(-123456), "-123,456"},
		{Grouped(int64(1e9)), "1,000,000,000"},
		{Counted(0, "row"), "0 rows"},
		{Counted(1, "row"), "1 row"},
		{Counted(1200, "row"), "1,200 rows"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

package units

import (
	"fmt"
	"math"
	"testing"
)

var readings = map[string]Reading{
	`574'`: {174.9552, false}, `7'4"`: {2.2352, false}, "40 ft": {12.192, false},
	"12 m": {12, false}, "4m": {4, false}, "0,8": {0.8, false},
	"7′ 4″": {2.2352, false}, "7 ft 4 in": {2.2352, false}, `7'-4"`: {2.2352, false}, "7'4": {2.2352, false},
	" 12 Meters ": {12, false}, "1.2e1": {12, false}, "~12": {12, false}, "ca. 12,5 m": {12.5, false},
	"40 ft.": {12.192, false}, "350cm": {3.5, false}, ".5 m": {0.5, false}, "0,800": {0.8, false},
	"1,250.5 ft": {381.1524, false}, "1,250 ft": {381, true},
	"10;25;12": {25, true}, "10-12": {12, true}, "30 to 40 ft": {12.192, true}, "20; 40 ft": {20, true},
}

func TestLength(t *testing.T) {
	t.Parallel()
	for text, want := range readings {
		if got, ok := Length(text, 1); !ok || math.Abs(got.Metres-want.Metres) > 1e-9 || got.Doubtful != want.Doubtful {
			t.Errorf("%q: got %v, %v, want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "tall", "-3", "-3 m", "NaN", "inf", "1e999", "0x10", "1_0", ">10", "12 floors", "1.2.3", "12 5", "3 m 4", "10;"} {
		if got, ok := Length(text, 1); ok {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func FuzzLength(f *testing.F) {
	for text := range readings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if r, ok := Length(text, 1000); ok && !(r.Metres >= 0 && r.Metres <= math.MaxFloat64) {
			t.Fatalf("got %v", r)
		}
	})
}

func ExampleLength() {
	feet, _ := Metres("ft")
	for _, text := range []string{"40", "12 m"} {
		r, _ := Length(text, feet)
		fmt.Printf("%.3f\n", r.Metres)
	}
	// Output:
	// 12.192
	// 12.000
}

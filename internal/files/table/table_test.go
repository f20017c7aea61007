package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// numbers reads the columns x and y, row after row.
func numbers(text string) ([]float64, error) {
	t, ok := Find("f", []byte(text), func(cells []string) bool { return slices.Contains(cells, "x") && slices.Contains(cells, "y") })
	if !ok {
		return nil, fmt.Errorf("f: no header")
	}
	rows, err := t.Rows([]int{slices.Index(t.Header, "x"), slices.Index(t.Header, "y")}, func(int) bool { return true }, false, 5)
	var all []float64
	for _, row := range rows {
		for _, cell := range row.Cells {
			x, err := t.Number(cell)
			if err != nil {
				return nil, fmt.Errorf("f:%d: %w", row.Line, err)
			}
			all = append(all, x)
		}
	}
	return all, err
}

var spellings = []string{
	"x,y\n1.5,-2\n1234,0.125",
	"x;y;\n1,5;-2;\n;;\n1234;0,125;",
	"sep=;\nx;y\n1,5;−2\n1 234,0;0,125",
	"x\tnote\ty\n1,5\t\t-2\n1234\t\t1,25E-1",
	"Stems by x and y\n\"Plot 7, north\n\nx, y\n1.5, -2\n\n# a remark\nx, y\n\"1,234\", .125\n",
	"x,y\n\"1,5\",-2\n\"1.234,0\",\"0,125\"",
	"  x     y\n  1.5  -2 \n1234 0.125",
	"x|y\n1.5|-2\n1'234|0.125",
	"id,x,y,note\n#1,1.5,-2,7'4\"\n#2,1234,0.125",
	"\"note\n(free)\",x,y\n\"two\nlines\",1.5,-2\n,1234,0.125",
}

func TestSpellings(t *testing.T) {
	t.Parallel()
	for _, text := range spellings {
		if got, err := numbers(text); err != nil || !slices.Equal(got, []float64{1.5, -2, 1234, 0.125}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	if got, err := numbers("x;y\n1,234;2"); err != nil || got[0] != 1.234 {
		t.Errorf("with semicolons: got %v, %v", got, err)
	}
}

func TestFaults(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"title\nx,y\n1,5,2,5":               "f:3: 4 cells under a header of 2",
		"x,y\n\"1,234\",2":                  "f:2: \"1,234\" may have a decimal comma or",
		"x;y\n1.234;2,5":                    "may be a fraction or thousands",
		"n,x,y\na,1,2\nTotal,1,2\n":         "f:3: the last row",
		"x,y\n1,NaN":                        `"NaN" is not a number`,
		"x,y\n1,1e999":                      "too large",
		"x,y\n1,1.2.3":                      "not a number",
		"x,y,n\n1,2,\"open\n3,4,a":          "f:2: extraneous or missing \"",
		"x,y,n\n1,2,4\"\n1,2,\"open\n3,4,a": "f:3: a quote is not closed",
		"x y n\n1 2 3\n1 3":                 "f:3: 2 cells under a header of 3",
		"x,y" + strings.Repeat("\n1,2", 6):  "more than the limit of 5 rows",
	} {
		if _, err := numbers(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzTable(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := numbers(text)
		if err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Fatalf("no file in %q", err)
		}
		if slices.ContainsFunc(got, func(x float64) bool { return !(math.Abs(x) <= math.MaxFloat64) }) {
			t.Fatalf("got %v", got)
		}
	})
}

func Example() {
	text := []byte("Plot 7\n\nx;y\n1,5;2\n")
	t, _ := Find("plot.csv", text, func(cells []string) bool { return slices.Contains(cells, "x") })
	rows, _ := t.Rows([]int{0}, func(int) bool { return true }, false, 100)
	x, _ := t.Number(rows[0].Cells[0])
	fmt.Println(rows[0].Line, x)
	// Output: 4 1.5
}

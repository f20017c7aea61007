package report

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestALongCellGoesOnBelowItselfAndLosesNothing(t *testing.T) {
	for _, cell := range []string{strings.Repeat("größer als ", 40), strings.Repeat("x", 250), "a " + strings.Repeat("y", 93)} {
		var text strings.Builder
		if err := table(&text, func(w io.Writer) { fmt.Fprintf(w, "a\tshort\nlabel\t%s\n", cell) }); err != nil {
			t.Fatal(err)
		}
		lines, whole := strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n"), ""
		for i, line := range lines[1:] {
			if len([]rune(line)) > Columns || line[7] == ' ' || i > 0 && line[:7] != "       " {
				t.Errorf("line %d is %q", i+2, line)
			}
			whole += line[7:]
		}
		if lines[0] != "a      short" || strings.ReplaceAll(whole, " ", "") != strings.ReplaceAll(cell, " ", "") {
			t.Errorf("got\n%s", &text)
		}
	}
}

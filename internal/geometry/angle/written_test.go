package angle

import (
	"math"
	"testing"
)

func TestANumberIsShownAsItWasWritten(t *testing.T) {
	deg := math.Pi / 180
	for x, want := range map[float64]string{
		0: "0", 0.03: "0.03", 2.064: "2.064", 0.1 + 0.2: "0.3", 0.01745: "0.01745", 1.0 / 3: "0.3333", 1234.5: "1234.5",
		deg: "1 deg", -0.25 * deg: "-0.25 deg", 57.3 * deg: "57.3 deg", deg / 3: "0.3333 deg",
	} {
		if got := AsWritten(x); got != want {
			t.Errorf("%v is shown as %q, want %q", x, got, want)
		}
	}
}

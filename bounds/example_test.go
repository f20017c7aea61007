package bounds_test

import (
	"fmt"
	"log"

	"github.com/tubeplan/tubeplan/bounds"
)

func Example() {
	b, err := bounds.Load("plane8") // or the path of a file from tubeplan synth
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s strays from its plan by at most %.1f m\n", b.ModelName(), b.Reach())
	// Output: plane8 strays from its plan by at most [0.1 0.3 0.3] m
}

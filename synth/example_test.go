package synth_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/tubeplan/tubeplan/model"
	"github.com/tubeplan/tubeplan/synth"
)

func Example() {
	m, err := model.Load("car5", nil)
	if err != nil {
		log.Fatal(err)
	}
	bound, err := synth.Run(context.Background(), m, synth.Options{Rate: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("within 5 cm of any plan:", slices.Max(bound.Reach()) < 0.05)
	// Output: within 5 cm of any plan: true
}

package model_test

import (
	"fmt"
	"log"

	"github.com/tubeplan/tubeplan/model"
)

func Example() {
	m, err := model.Load("plane8", map[string]float64{"mass": 1.2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.RelativeStates())
	fmt.Printf("follows a %s at %.2f m/s\n", m.Planning().Kind, m.Planning().Speed)
	// Output:
	// [x_r y_r z_r psi_r v gamma phi alpha]
	// follows a dubins-airplane at 7.08 m/s
}

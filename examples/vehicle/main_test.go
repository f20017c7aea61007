package main

import (
	"context"
	"fmt"
)

func Example() {
	if err := run(context.Background(), "../cart.yaml", "../workshop.yaml"); err != nil {
		fmt.Println(err)
	}
	// Output:
	// cart has a proven reach of [0.3 0.3] m
	// stayed inside its bound: true
	// violations: []
}

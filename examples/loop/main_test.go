package main

import (
	"context"
	"fmt"
	"os"
	"testing"

	"github.com/tubeplan/tubeplan/bounds"
)

func Example() {
	if err := run(context.Background(), "../workshop.yaml"); err != nil {
		fmt.Println(err)
	}
	// Output: the cart was at most 0.1 m from its plan, and its reach is [0.3 0.3] m
}

func TestTheBoundIsForThePresentCart(t *testing.T) {
	bound, err := bounds.Parse("cart.json", boundFile)
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile("../cart.yaml")
	if err != nil {
		t.Fatal(err)
	}
	if bound.Model().Source() != string(source) {
		t.Error("cart.yaml has changed since cart.json was made: run go generate")
	}
}

package main

import (
	"context"
	"fmt"
)

func Example() {
	if err := run(context.Background(), "../campus.geojson"); err != nil {
		fmt.Println(err)
	}
	// Output:
	// assumed 1 × height from levels: 4 m each, and a roof (Options.LevelHeight); first: laboratory (feature 3)
	// assumed 1 × structure with no height: 50 m tall (Options.DefaultHeight); first: clock tower (feature 6)
	// assumed the ground is flat, and solid at z = 0
	// assumed the region is the extent of the obstacles (Options.Crop, Options.Altitude)
	// a safe plan leads past 9 obstacles to 52.2006, 5.3023
}

package main

func Example() {
	main()
	// Output:
	// x500 has a reach of [0.94 0.94 0.96] m
	// a safe plan leads from x = 2 m to x = 112 m, past 314 obstacles
}

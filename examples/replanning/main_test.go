package main

func Example() {
	main()
	// Output:
	// saw the first silo: advancing
	// saw the second silo: advancing
	// arrived, with violations: []
}

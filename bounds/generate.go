package bounds

// These are the requests of the built-in bounds. Running them replaces files that saved plans were made to fit.

//go:generate go run ../cmd/tubeplan synth plane8 -o builtin/plane8.json
//go:generate go run ../cmd/tubeplan synth plane8 --wind 1 -o builtin/plane8-wind.json
//go:generate go run ../cmd/tubeplan synth plane8 --rate 100 -o builtin/plane8-100hz.json
//go:generate go run ../cmd/tubeplan synth car4 -o builtin/car4.json
//go:generate go run ../cmd/tubeplan synth car5 -o builtin/car5.json
//go:generate go run ../cmd/tubeplan synth pvtol6 -o builtin/pvtol6.json
//go:generate go run ../cmd/tubeplan synth bicycle6 -o builtin/bicycle6.json
//go:generate go run ../cmd/tubeplan synth quad10 -o builtin/quad10.json
//go:generate go run ../cmd/tubeplan synth x500 -o builtin/x500.json
//go:generate go run ../cmd/tubeplan synth x500-indoor -o builtin/x500-indoor.json

package synth_test

import "flag"

var long = flag.Bool("long", false, "run the syntheses that take minutes")

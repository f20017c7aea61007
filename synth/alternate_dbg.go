package synth

import (
	"fmt"
	"os"
	"strconv"
)

func env(name string, value float64) float64 {
	if x, err := strconv.ParseFloat(os.Getenv("ALT_"+name), 64); err == nil {
		return x
	}
	return value
}

func dbg(format string, args ...any) {
	if env("DBG", 0) > 0 {
		fmt.Fprintf(os.Stderr, format+"\n", args...)
	}
}

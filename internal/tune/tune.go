// Package tune is scratch.
package tune

import (
	"os"
	"strconv"
	"strings"
)

var set = func() map[string]float64 {
	m := map[string]float64{}
	for _, kv := range strings.Fields(os.Getenv("TUNE")) {
		k, v, _ := strings.Cut(kv, "=")
		m[k], _ = strconv.ParseFloat(v, 64)
	}
	return m
}()

// F is scratch.
func F(name string, d float64) float64 {
	if v, ok := set[name]; ok {
		return v
	}
	return d
}

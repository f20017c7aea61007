package maps

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/tubeplan/tubeplan/scenarios"
)

// writeSurvey writes a survey of hills and trees, 100 points to a square metre, in no order.
func writeSurvey(b *testing.B, path string, count int) {
	b.Helper()
	f, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w, rng, side := bufio.NewWriter(f), rand.New(rand.NewPCG(1, 2)), math.Sqrt(float64(count)/100)
	text := filepath.Ext(path) == ".xyz"
	if !text {
		fmt.Fprintf(w, "FIELDS x y z\nPOINTS %d\nDATA binary\n", count)
	}
	for i := range count {
		x, y, z := side*rng.Float64(), side*rng.Float64(), 0.02*rng.NormFloat64()
		if i%5 == 0 { // a crown, every 10 m
			x, y, z = math.Floor(x/10)*10+5+rng.NormFloat64(), math.Floor(y/10)*10+5+rng.NormFloat64(), 8+rng.NormFloat64()
		}
		if z += 5 * math.Sin(x/20) * math.Cos(y/30); text {
			fmt.Fprintf(w, "%.3f %.3f %.3f\n", x, y, z)
			continue
		}
		for _, c := range [3]float64{x, y, z} {
			_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), math.Float32bits(float32(c)))) // Flush reports it
		}
	}
	if err := errors.Join(w.Flush(), f.Close()); err != nil {
		b.Fatal(err)
	}
}

// BenchmarkCloud imports a cloud with no flags, and opens its scene.
func BenchmarkCloud(b *testing.B) {
	for _, millions := range []int{1, 2, 10, 20} {
		for _, format := range []string{"pcd", "xyz"} {
			b.Run(fmt.Sprintf("%dM.%s", millions, format), func(b *testing.B) {
				path := filepath.Join(b.TempDir(), "survey."+format)
				writeSurvey(b, path, millions*1e6)
				var file bytes.Buffer
				b.Run("import", func(b *testing.B) {
					for b.Loop() {
						file.Reset()
						result, err := Load(path, Options{})
						if err == nil {
							err = result.WriteJSON(&file)
						}
						if err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(file.Len())/1e6, "scene-MB")
				})
				b.Run("open", func(b *testing.B) {
					if file.Len() == 0 {
						b.Skip("it needs the import's scene")
					}
					for b.Loop() {
						if _, err := scenarios.ParseDraft("scene", file.Bytes()); err != nil {
							b.Fatal(err)
						}
					}
				})
			})
		}
	}
}

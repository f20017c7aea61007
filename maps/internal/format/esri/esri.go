// Package esri decodes Esri's ASCII grid: a few lines of header, and then the
// cells from the north-west, parted by any blanks.
package esri

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

var keys = []string{"ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy",
	"nodata_value"}

// Detect reports whether a text starts as a grid does.
var Detect = regexp.MustCompile(`(?i)^\s*(ncols|nrows|[xy]ll(corner|center)|cellsize)[ \t]+[-+.\d]`).MatchString

// Decode reads a grid's header. Each call of open must give the text from its
// start, and size is the file's in bytes.
func Decode(open func() io.Reader, size int64) (*raster.Raster, error) {
	header, _, err := readHeader(open())
	if err != nil {
		return nil, err
	}
	r, err := describe(header)
	if err != nil {
		return nil, err
	}
	if int64(r.Columns)*int64(r.Rows) > size/2 { // a cell takes a digit and a blank
		return nil, fmt.Errorf("the header promises %d × %d cells, which %d bytes cannot hold; the file may be cut short",
			r.Columns, r.Rows, size)
	}
	r.Scan = func(window image.Rectangle, visit func(int, int, []float64)) error {
		_, cells, err := readHeader(open())
		if err != nil {
			return err
		}
		return scan(cells, r.Columns, r.Rows, window, visit)
	}
	return r, nil
}

// readHeader leaves the scanner on the first cell.
func readHeader(text io.Reader) (map[string]float64, *bufio.Scanner, error) {
	words := bufio.NewScanner(text)
	words.Buffer(make([]byte, 1<<16), 1<<16)
	words.Split(splitWords)
	header := map[string]float64{}
	for words.Scan() {
		if _, ok := number(words.Bytes()); ok {
			return header, words, nil
		}
		key := strings.ToLower(words.Text())
		if !slices.Contains(keys, key) {
			return nil, nil, fmt.Errorf("%.40q is neither a number nor a key of the header, which are %s", words.Text(),
				strings.Join(keys, ", "))
		}
		if _, twice := header[key]; twice {
			return nil, nil, fmt.Errorf("the header gives %s twice", key)
		}
		words.Scan()
		x, ok := number(words.Bytes())
		if !ok {
			return nil, nil, fmt.Errorf("%s is %.40q, which is not a number", key, words.Text())
		}
		header[key] = x
	}
	return nil, nil, cmp.Or(words.Err(), errors.New("there are no cells after the header; the file may be cut short"))
}

func describe(header map[string]float64) (*raster.Raster, error) {
	for _, key := range []string{"ncols", "nrows"} {
		if n := header[key]; n != math.Floor(n) || n < 1 || n > raster.MaxSide {
			return nil, fmt.Errorf("the header needs %s, a whole number from 1 to the limit of %d", key, raster.MaxSide)
		}
	}
	r := &raster.Raster{Columns: int(header["ncols"]), Rows: int(header["nrows"]), Scale: 1}
	var corner, step [2]float64
	for i, axis := range []string{"x", "y"} {
		if step[i] = cmp.Or(header["d"+axis], header["cellsize"]); !(step[i] > 0) {
			return nil, errors.New("the header needs cellsize, or dx and dy, above zero")
		}
		edge, hasEdge := header[axis+"llcorner"]
		centre, hasCentre := header[axis+"llcenter"]
		if hasEdge == hasCentre {
			return nil, fmt.Errorf("the header needs one of %[1]sllcorner and %[1]sllcenter", axis)
		}
		if corner[i] = edge; hasCentre {
			corner[i] = centre - step[i]/2
		}
	}
	r.SetTransform([6]float64{corner[0], step[0], 0, corner[1] + step[1]*float64(r.Rows), 0, -step[1]})
	if marker, ok := header["nodata_value"]; ok {
		r.NoData = []float64{marker}
	}
	return r, nil
}

// scan counts every cell, in the window or not: with one too few or too many,
// the rest would lie in the wrong places.
func scan(words *bufio.Scanner, columns, rows int, window image.Rectangle, visit func(int, int, []float64)) error {
	stretch, more := make([]float64, window.Dx()), true
	for row := range rows {
		wanted := window.Min.Y <= row && row < window.Max.Y
		for column := range columns {
			if !more {
				return cmp.Or(words.Err(),
					fmt.Errorf("the file ends in row %d of %d; it is cut short, or a row lacks a cell", row+1, rows))
			}
			if i := column - window.Min.X; wanted && 0 <= i && i < len(stretch) {
				var ok bool
				if stretch[i], ok = number(words.Bytes()); !ok {
					return fmt.Errorf("row %d, column %d: %.40q is not a number", row+1, column+1, words.Text())
				}
			}
			more = words.Scan()
		}
		if wanted {
			visit(window.Min.X, row, stretch)
		}
	}
	if more {
		return fmt.Errorf("%.40q follows the %d × %d cells that the header promises", words.Text(), columns, rows)
	}
	return words.Err()
}

// number reads a decimal point or a decimal comma, as ArcGIS writes in some locales.
func number(word []byte) (float64, bool) {
	x, err := strconv.ParseFloat(string(word), 64)
	if err == nil {
		return x, true
	}
	switch text := strings.ToLower(string(word)); text {
	case "-nan", "-nan(ind)", "1.#qnan", "-1.#ind", "na", "null", "*":
		return math.NaN(), true
	default:
		x, err = strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return x, err == nil
	}
}

// splitWords is bufio.ScanWords for ASCII blanks, and several times as fast.
func splitWords(data []byte, atEOF bool) (advance int, word []byte, err error) {
	start := 0
	for start < len(data) && data[start] <= ' ' {
		start++
	}
	end := start
	for end < len(data) && data[end] > ' ' {
		end++
	}
	if end == start || end == len(data) && !atEOF {
		return start, nil, nil
	}
	return end, data[start:end], nil
}

// Package geotiff decodes a GeoTIFF of elevations, as GDAL writes it: TIFF or
// BigTIFF in either byte order, in strips or tiles, plain or compressed by LZW,
// deflate or PackBits, with either predictor, and with integers or floats.
//
// Only the blocks under the window that is asked for are decoded.
package geotiff

import (
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"slices"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

// ErrBands is the cause for a picture, and for a stack of several grids.
var ErrBands = errors.New("the file has colours or several bands, and terrain has one band of elevations")

// Detect reports whether a file starts as a TIFF or a BigTIFF does.
func Detect(head []byte) bool {
	return len(head) >= 4 && slices.Contains([]string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, string(head[:4]))
}

// Decode reads a file's header. A cell that an alpha band or a mask hides has
// no data. The mask may be in the file, or be the first image of another.
func Decode(file, maskFile *io.SectionReader) (*raster.Raster, error) {
	images, err := readDirectories(file, file.Size())
	if err != nil {
		return nil, err
	}
	first := images[0]
	cells, err := readLayout(first)
	if err != nil {
		return nil, err
	}
	var masks []band
	const palette, associatedAlpha, unassociatedAlpha = 3, 1, 2
	switch extra, samples := first.integer(tagExtraSamples, 0), cells.interleaved*cells.planes; {
	case samples == 2 && (extra == associatedAlpha || extra == unassociatedAlpha):
		masks = append(masks, band{cells, 1})
	case samples > 1 || first.integer(tagPhotometric, 1) == palette:
		return nil, ErrBands
	}
	if !slices.ContainsFunc(cells.sizes, func(size uint64) bool { return size > 0 }) {
		return nil, errors.New("no cell has data")
	}
	others, err := findMasks(images[1:], maskFile, cells)
	if err != nil {
		return nil, err
	}
	masks = append(masks, others...)
	r := &raster.Raster{Columns: cells.width, Rows: cells.height, Scale: 1, Masked: masks != nil}
	r.Scan = func(window image.Rectangle, visit func(int, int, []float64)) error {
		return scanMasked(cells, masks, window, visit)
	}
	if err := describe(r, first); err != nil {
		return nil, err
	}
	return r, first.err
}

// band is one band of an image.
type band struct {
	*layout
	index int
}

func findMasks(images []directory, maskFile *io.SectionReader, cells *layout) ([]band, error) {
	var found []directory
	for _, d := range images {
		switch kind := d.integer(tagSubfileType, 0); {
		case kind&subfileOverview != 0:
		case kind&subfileMask != 0:
			found = append(found, d)
		default:
			return nil, ErrBands
		}
	}
	if maskFile != nil {
		beside, err := readDirectories(maskFile, maskFile.Size())
		if err != nil {
			return nil, fmt.Errorf("its mask: %w", err)
		}
		found = append(found, beside[0])
	}
	var masks []band
	for _, d := range found {
		l, err := readLayout(d)
		if err != nil {
			return nil, fmt.Errorf("its mask: %w", err)
		}
		if l.width != cells.width || l.height != cells.height {
			return nil, errors.New("its mask has another size")
		}
		masks = append(masks, band{l, 0})
	}
	return masks, nil
}

func scanMasked(cells *layout, masks []band, window image.Rectangle, visit func(int, int, []float64)) error {
	if masks == nil {
		return cells.scan(0, window, visit)
	}
	hidden := make([]bool, window.Dx()*window.Dy())
	from := func(column, row int) []bool { return hidden[(row-window.Min.Y)*window.Dx()+column-window.Min.X:] }
	for _, mask := range masks {
		err := mask.scan(mask.index, window, func(column, row int, values []float64) {
			marks := from(column, row)
			for i, x := range values {
				marks[i] = marks[i] || !(x > 0)
			}
		})
		if err != nil {
			return err
		}
	}
	return cells.scan(0, window, func(column, row int, values []float64) {
		for i, hide := range from(column, row)[:len(values)] {
			if hide {
				values[i] = math.NaN()
			}
		}
		visit(column, row, values)
	})
}

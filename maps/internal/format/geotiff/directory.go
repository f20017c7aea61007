package geotiff

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// The tags that are read, by their numbers in TIFF 6.0, GeoTIFF and GDAL.
const (
	tagSubfileType, tagWidth, tagHeight, tagBits, tagCompression, tagPhotometric = 254, 256, 257, 258, 259, 262
	tagFillOrder, tagStripOffsets, tagSamples, tagRowsPerStrip, tagStripSizes    = 266, 273, 277, 278, 279
	tagOrientation, tagPlanar, tagPredictor, tagExtraSamples, tagSampleFormat    = 274, 284, 317, 338, 339
	tagTileWidth, tagTileHeight, tagTileOffsets, tagTileSizes                    = 322, 323, 324, 325
	tagPixelScale, tagTiePoints, tagTransform, tagMetadata, tagNoData            = 33550, 33922, 34264, 42112, 42113
)

const (
	maxDirectories = 64
	maxEntries     = 4096
	maxValues      = 1 << 22 // of one tag
)

var errCutShort = errors.New("the file is cut short, or its header promises more than is there")

// file is a TIFF or a BigTIFF. The first error sticks.
type file struct {
	r     io.ReaderAt
	size  int64
	order binary.ByteOrder
	// word is the size of an offset in bytes: 4, or 8 in a BigTIFF.
	word int
	err  error
}

// directory is one image's tags.
type directory struct {
	*file
	entries map[int]entry
}

type entry struct {
	kind  int
	count uint64
	// value holds the data where it fits, and otherwise its offset.
	value []byte
}

func (f *file) fail(err error) {
	if f.err == nil {
		f.err = err
	}
}

func (f *file) holds(offset, length uint64) bool {
	return offset <= uint64(f.size) && length <= uint64(f.size)-offset
}

// read returns nil after an error.
func (f *file) read(offset, length uint64) []byte {
	if !f.holds(offset, length) {
		f.fail(errCutShort)
	}
	if f.err != nil {
		return nil
	}
	data := make([]byte, length)
	if n, err := f.r.ReadAt(data, int64(offset)); n < len(data) {
		f.fail(err)
		return nil
	}
	return data
}

func unsigned(order binary.ByteOrder, b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(order.Uint16(b))
	case 4:
		return uint64(order.Uint32(b))
	case 8:
		return order.Uint64(b)
	}
	return 0
}

func (f *file) uintAt(offset uint64, size int) uint64 {
	return unsigned(f.order, f.read(offset, uint64(size)))
}

// readDirectories returns a file's images in order, or at least one error.
func readDirectories(r io.ReaderAt, size int64) ([]directory, error) {
	f := &file{r: r, size: size, order: binary.LittleEndian, word: 4}
	head := f.read(0, 4)
	if !Detect(head) {
		return nil, errors.New("this is not a TIFF file")
	}
	if head[0] == 'M' {
		f.order = binary.BigEndian
	}
	countSize := 2
	if f.order.Uint16(head[2:]) == 43 {
		f.word, countSize = 8, 8
	}
	var all []directory
	for at := f.uintAt(uint64(f.word), f.word); at != 0 && f.err == nil; at = f.uintAt(at, f.word) {
		count, width := f.uintAt(at, countSize), uint64(4+2*f.word)
		if count > maxEntries || len(all) == maxDirectories {
			return nil, fmt.Errorf("more than the limit of %d images or %d tags; the file may be damaged", maxDirectories,
				maxEntries)
		}
		d := directory{f, map[int]entry{}}
		for rest := f.read(at+uint64(countSize), count*width); len(rest) > 0; rest = rest[width:] {
			d.entries[int(f.order.Uint16(rest))] = entry{int(f.order.Uint16(rest[2:])),
				unsigned(f.order, rest[4:4+f.word]), rest[4+f.word : width]}
		}
		all, at = append(all, d), at+uint64(countSize)+count*width
	}
	if all == nil {
		f.fail(errors.New("the file holds no image"))
	}
	return all, f.err
}

func (d directory) has(tag int) bool { _, ok := d.entries[tag]; return ok }

// data returns a tag's bytes and the size of one value. The sizes are by TIFF's numbers for types.
func (d directory) data(tag int, sizes map[int]int) (data []byte, size int) {
	e, ok := d.entries[tag]
	if !ok {
		return nil, 1
	}
	if size, ok = sizes[e.kind]; !ok || e.count > maxValues {
		d.fail(fmt.Errorf("tag %d has the wrong type, or more than the limit of %d values", tag, maxValues))
		return nil, 1
	}
	length := e.count * uint64(size)
	if length <= uint64(len(e.value)) {
		return e.value[:length], size
	}
	return d.read(unsigned(d.order, e.value), length), size
}

func (d directory) integers(tag int) []uint64 {
	data, size := d.data(tag, map[int]int{1: 1, 3: 2, 4: 4, 16: 8})
	values := make([]uint64, len(data)/size)
	for i := range values {
		values[i] = unsigned(d.order, data[i*size:][:size])
	}
	return values
}

// integer returns a tag's first value, or else TIFF's default for it.
func (d directory) integer(tag, otherwise int) int {
	if values := d.integers(tag); len(values) > 0 {
		return int(min(values[0], math.MaxInt32))
	}
	return otherwise
}

func (d directory) doubles(tag int) []float64 {
	data, size := d.data(tag, map[int]int{12: 8})
	values := make([]float64, len(data)/size)
	for i := range values {
		values[i] = math.Float64frombits(d.order.Uint64(data[i*size:]))
	}
	return values
}

func (d directory) text(tag int) string {
	data, _ := d.data(tag, map[int]int{1: 1, 2: 1})
	return strings.TrimRight(string(data), "\x00")
}

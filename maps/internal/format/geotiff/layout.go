package geotiff

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tubeplan/tubeplan/maps/internal/format/raster"
)

// ErrEncoding is the cause for cells that are stored in a way that is not read.
var ErrEncoding = errors.New("is not read")

// The values of some tags.
const (
	formatUnsigned, formatSigned, formatFloat     = 1, 2, 3
	predictNone, predictHorizontal, predictFloats = 1, 2, 3
	subfileOverview, subfileMask                  = 1, 4
)

// layout says how an image's samples are stored. A block is a strip or a tile.
type layout struct {
	*file
	width, height           int
	blockWidth, blockHeight int
	// A block has interleaved samples for each cell, and the image has planes of blocks.
	interleaved, planes     int
	bits, format, predictor int
	codec                   codec
	offsets, sizes          []uint64
}

func divideUp(a, b int) int { return (a + b - 1) / b }

func (l *layout) blocksAcross() int { return divideUp(l.width, l.blockWidth) }

func (l *layout) blocksDown() int { return divideUp(l.height, l.blockHeight) }

func (l *layout) rowBytes() int { return divideUp(l.blockWidth*l.interleaved*l.bits, 8) }

func readLayout(d directory) (*layout, error) {
	l := &layout{
		file: d.file, width: d.integer(tagWidth, 0), height: d.integer(tagHeight, 0),
		interleaved: d.integer(tagSamples, 1), planes: 1,
		bits: d.integer(tagBits, 1), format: d.integer(tagSampleFormat, formatUnsigned),
		predictor: d.integer(tagPredictor, predictNone),
	}
	if d.has(tagTileWidth) {
		l.blockWidth, l.blockHeight = d.integer(tagTileWidth, 0), d.integer(tagTileHeight, 0)
		l.offsets, l.sizes = d.integers(tagTileOffsets), d.integers(tagTileSizes)
	} else {
		l.blockWidth, l.blockHeight = l.width, min(d.integer(tagRowsPerStrip, l.height), l.height)
		l.offsets, l.sizes = d.integers(tagStripOffsets), d.integers(tagStripSizes)
	}
	if d.integer(tagPlanar, 1) == 2 {
		l.interleaved, l.planes = 1, l.interleaved
	}
	compression := d.integer(tagCompression, 1)
	if l.codec = codecs[compression]; !l.codec.predicts {
		l.predictor = predictNone
	}
	sides := []int{l.width, l.height, l.blockWidth, l.blockHeight}
	switch samples := l.interleaved * l.planes; {
	case d.err != nil:
		return nil, d.err
	case slices.Min(sides) < 1 || slices.Max(sides) > raster.MaxSide:
		return nil, fmt.Errorf("%d × %d cells in blocks of %d × %d: a side is from 1 to the limit of %d", l.width,
			l.height, l.blockWidth, l.blockHeight, raster.MaxSide)
	case samples < 1 || samples > 2:
		return nil, ErrBands
	case l.codec.open == nil:
		return nil, fmt.Errorf("%s compression %w", codecName(compression), ErrEncoding)
	case !l.readable() || slices.ContainsFunc(d.integers(tagBits), func(bits uint64) bool { return bits != uint64(l.bits) }):
		return nil, fmt.Errorf("a sample of %d bits, in format %d with predictor %d, %w", l.bits, l.format, l.predictor,
			ErrEncoding)
	case d.integer(tagFillOrder, 1) != 1 || d.integer(tagOrientation, 1) != 1:
		return nil, fmt.Errorf("a mirrored order of bits or of cells %w", ErrEncoding)
	}
	return l, l.checkBlocks()
}

func (l *layout) readable() bool {
	whole := slices.Contains([]int{8, 16, 32, 64}, l.bits)
	switch l.format {
	case formatUnsigned, formatSigned:
		return whole && l.predictor == predictHorizontal ||
			l.predictor == predictNone && (whole || l.bits == 1 && l.format == formatUnsigned)
	case formatFloat:
		return whole && l.bits >= 32 && predictNone <= l.predictor && l.predictor <= predictFloats
	}
	return false
}

// checkBlocks refuses, before any is decoded, blocks that the file cannot hold.
// One of no bytes is sparse, and has no data.
func (l *layout) checkBlocks() error {
	across, down := l.blocksAcross(), l.blocksDown()
	if want := across * down * l.planes; len(l.offsets) != want || len(l.sizes) != want {
		return fmt.Errorf("the image needs %d strips or tiles, and lists %d", want, min(len(l.offsets), len(l.sizes)))
	}
	total := uint64(0)
	for i, size := range l.sizes {
		rows := min(l.blockHeight, l.height-i/across%down*l.blockHeight)
		if size > 0 && (!l.holds(l.offsets[i], size) || size*l.codec.ratio < uint64(rows)*uint64(l.rowBytes())) {
			return errCutShort
		}
		total += size
	}
	if total > uint64(l.size) {
		return errCutShort
	}
	return nil
}

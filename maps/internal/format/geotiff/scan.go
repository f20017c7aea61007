package geotiff

import (
	"bufio"
	"fmt"
	"image"
	"io"
	"math"
)

// scanner decodes one of an image's bands, a row of a block at a time, so that
// its memory does not depend on the size of a block.
type scanner struct {
	*layout
	band    int
	input   *bufio.Reader
	raw     []byte
	samples []uint64
	values  []float64
}

// scan passes every cell of a window to visit. A sparse block's are NaN.
func (l *layout) scan(band int, window image.Rectangle, visit func(column, row int, values []float64)) error {
	s := &scanner{
		layout: l, band: band, input: bufio.NewReaderSize(nil, 1<<16),
		raw: make([]byte, l.rowBytes()), samples: make([]uint64, l.blockWidth*l.interleaved),
		values: make([]float64, l.blockWidth),
	}
	first := 0
	if l.planes > 1 {
		first, s.band = band*l.blocksAcross()*l.blocksDown(), 0
	}
	for y := window.Min.Y / l.blockHeight; y*l.blockHeight < window.Max.Y; y++ {
		for x := window.Min.X / l.blockWidth; x*l.blockWidth < window.Max.X; x++ {
			index := first + y*l.blocksAcross() + x
			block := image.Rect(0, 0, l.blockWidth, l.blockHeight).Add(image.Pt(x*l.blockWidth, y*l.blockHeight))
			if err := s.block(index, block, block.Intersect(window), visit); err != nil {
				return fmt.Errorf("strip or tile %d is damaged or cut short: %w", index+1, err)
			}
		}
	}
	return nil
}

func (s *scanner) block(index int, block, part image.Rectangle, visit func(int, int, []float64)) error {
	values := s.values[:part.Dx()]
	if s.sizes[index] == 0 {
		for row := part.Min.Y; row < part.Max.Y; row++ {
			for i := range values {
				values[i] = math.NaN()
			}
			visit(part.Min.X, row, values)
		}
		return nil
	}
	s.input.Reset(io.NewSectionReader(s.r, int64(s.offsets[index]), int64(s.sizes[index])))
	data, err := s.codec.open(s.input)
	if err != nil {
		return err
	}
	for row := block.Min.Y; row < part.Max.Y; row++ {
		if _, err := io.ReadFull(data, s.raw); err != nil {
			return err
		}
		if row < part.Min.Y {
			continue
		}
		s.unpack()
		for i := range values {
			values[i] = s.value(s.samples[(part.Min.X-block.Min.X+i)*s.interleaved+s.band])
		}
		visit(part.Min.X, row, values)
	}
	if s.codec.summed { // the checksum is at the end
		_, err = io.Copy(io.Discard, data)
	}
	return err
}

// unpack turns a row's bytes into the bits of its samples, undoing the predictor.
func (s *scanner) unpack() {
	size := s.bits / 8
	switch {
	case s.bits == 1:
		for i := range s.samples {
			s.samples[i] = uint64(s.raw[i/8] >> (7 - i%8) & 1)
		}
	case s.predictor == predictFloats:
		// Bytes are differenced, and sorted by significance: every sample's highest comes first.
		for i := s.interleaved; i < len(s.raw); i++ {
			s.raw[i] += s.raw[i-s.interleaved]
		}
		for i := range s.samples {
			s.samples[i] = 0
			for k := range size {
				s.samples[i] = s.samples[i]<<8 | uint64(s.raw[k*len(s.samples)+i])
			}
		}
	default:
		for i := range s.samples {
			if s.samples[i] = unsigned(s.order, s.raw[i*size:][:size]); s.predictor == predictHorizontal && i >= s.interleaved {
				s.samples[i] += s.samples[i-s.interleaved] // what carries beyond the sample, value drops
			}
		}
	}
}

func (s *scanner) value(bits uint64) float64 {
	switch spare := 64 - s.bits; {
	case s.format == formatUnsigned:
		return float64(bits << spare >> spare)
	case s.format == formatSigned:
		return float64(int64(bits<<spare) >> spare)
	case s.bits == 32:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

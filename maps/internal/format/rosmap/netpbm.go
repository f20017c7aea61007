package rosmap

import (
	"bytes"
	"errors"
	"math"
	"regexp"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

var opensNetpbm = regexp.MustCompile(`^P[1-6][\s#]`).Match

// netpbm is what is left of a PBM, PGM or PPM file. P1 to P3 are text, and P4 to P6 the same in binary.
type netpbm struct {
	rest []byte
	err  error
}

const blanks = " \t\r\n\v\f"

func (n *netpbm) skipComment() {
	if len(n.rest) > 0 && n.rest[0] == '#' {
		end := bytes.IndexAny(n.rest, "\r\n")
		if end < 0 {
			end = len(n.rest)
		}
		n.rest = n.rest[end:]
	}
}

// number reads a whole number of so many digits at most.
func (n *netpbm) number(digits int) (value int) {
	for n.rest = bytes.TrimLeft(n.rest, blanks); len(n.rest) > 0 && n.rest[0] == '#'; n.rest = bytes.TrimLeft(n.rest, blanks) {
		n.skipComment()
	}
	end := 0
	for ; end < min(digits, len(n.rest)) && '0' <= n.rest[end] && n.rest[end] <= '9'; end++ {
		value = 10*value + int(n.rest[end]-'0')
	}
	switch {
	case n.err != nil:
	case len(n.rest) == 0:
		n.err = scan.CutShort("it ends before its last pixel")
	case end == 0:
		n.err = errors.New("expected a whole number")
	}
	n.rest = n.rest[end:]
	return value
}

func decodeNetpbm(data []byte) (*picture, error) {
	const longest = 9
	kind, n := data[1]-'1', &netpbm{rest: data[2:]}
	text, bitmap, channels := kind < 3, kind%3 == 0, max(1, int(kind%3)*2-1)
	width, height, white, digits := n.number(longest), n.number(longest), 1, 1
	if !bitmap {
		white, digits = n.number(longest), longest
	}
	switch {
	case n.err != nil:
		return nil, n.err
	case white < 1 || white > math.MaxUint16:
		return nil, errors.New("its greatest value must be from 1 to 65535")
	}
	n.skipComment()
	raster, size := n.rest[min(1, len(n.rest)):], 1
	if white > math.MaxUint8 && !text {
		size = 2
	}
	rowSize := int64(width) * int64(channels*size)
	if bitmap && !text {
		rowSize = int64(width+7) / 8
	}
	if err := checkSize(width, height, float64(int64(len(raster))/max(rowSize, 1))*float64(width)); err != nil {
		return nil, err
	}
	sample := func(x, y, channel int) int {
		row := raster[int64(y)*rowSize:]
		if bitmap {
			return int(row[x/8] >> (7 - x%8) & 1)
		}
		at := row[(x*channels+channel)*size:]
		return int(at[0])<<(8*size-8) | int(at[size-1])
	}
	if text {
		samples := make([]uint16, width*height*channels)
		for i := range samples {
			samples[i] = uint16(min(n.number(digits), white))
		}
		sample = func(x, y, channel int) int { return int(samples[(y*width+x)*channels+channel]) }
	} else if extra := raster[int64(height)*rowSize:]; len(extra) == 1 && n.rest[0] == '\r' && raster[0] == '\n' {
		raster = raster[1:] // the header's lines end as on Windows
	}
	return &picture{width: width, height: height, at: func(x, y int) pixel {
		red := min(sample(x, y, 0), white)
		switch {
		case bitmap: // 1 is black
			red = 1 - red
		case channels == 3:
			return newPixel(red, min(sample(x, y, 1), white), min(sample(x, y, 2), white), white, white)
		}
		grey := float64(red) / float64(white)
		return pixel{grey, grey, 1}
	}}, n.err
}

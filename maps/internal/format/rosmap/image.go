package rosmap

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/bmp"

	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// The most pixels and bytes in an image.
const maxPixels, maxBytes = 1 << 27, 512 << 20

// pixel is a colour as two greys, and its opacity, each from 0 to 1. ROS has made grey
// by the mean of red, green and blue, and later by their luma, as in ITU-R BT.601.
type pixel struct{ mean, luma, alpha float64 }

// newPixel takes red, green, blue and opacity, each from 0 to full. The two greys of a grey are equal.
func newPixel(r, g, b, a, full int) pixel {
	return pixel{float64(r+g+b) / float64(3*full), float64(299*r+587*g+114*b) / float64(1000*full), float64(a) / float64(full)}
}

// picture is an image, whose first row is at the top.
type picture struct {
	width, height int
	hasAlpha      bool
	at            func(x, y int) pixel
}

// codec is a format that a library decodes.
type codec struct {
	signature string
	config    func(io.Reader) (image.Config, error)
	decode    func(io.Reader) (image.Image, error)
	// density returns the most pixels that a byte of a file with this header can hold.
	density func(data []byte) float64
}

// The offsets of fields in the headers.
const pngDepth, pngColourType, bmpDepth = 24, 25, 28

var codecs = []codec{
	// Deflate shrinks by 1032 at most.
	{"\x89PNG", png.DecodeConfig, png.Decode, func(data []byte) float64 { return 1032 * 8 / float64(data[pngDepth]) }},
	{"BM", bmp.DecodeConfig, bmp.Decode,
		func(data []byte) float64 { return 8 / float64(binary.LittleEndian.Uint16(data[bmpDepth:])) }},
	// A block of 64 pixels takes a bit at least.
	{"\xFF\xD8", jpeg.DecodeConfig, jpeg.Decode, func([]byte) float64 { return 64 * 8 }},
}

func decodeImage(file *io.SectionReader) (*picture, error) {
	if file.Size() > maxBytes {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", maxBytes>>20)
	}
	data, err := scan.Bytes(file, 0, file.Size(), "its pixels")
	if err != nil {
		return nil, err
	}
	if opensNetpbm(data) {
		return decodeNetpbm(data)
	}
	for _, c := range codecs {
		if bytes.HasPrefix(data, []byte(c.signature)) {
			return c.read(data)
		}
	}
	return nil, errors.New("not a PGM, PPM, PBM, PNG, BMP or JPEG image")
}

// checkSize refuses an image past the limit, or with more pixels than there is room for.
func checkSize(width, height int, room float64) error {
	switch pixels := float64(width) * float64(height); {
	case width < 1 || height < 1:
		return errors.New("it has no pixels")
	case pixels > room:
		return scan.CutShort("its header promises %d × %d pixels, which it cannot hold", width, height)
	case pixels > maxPixels:
		return fmt.Errorf("more than the limit of %d pixels", maxPixels)
	}
	return nil
}

func (c codec) read(data []byte) (*picture, error) {
	config, err := c.config(bytes.NewReader(data))
	if err == nil {
		err = checkSize(config.Width, config.Height, c.density(data)*float64(len(data)))
	}
	var img image.Image
	if err == nil {
		img, err = c.decode(bytes.NewReader(data))
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, scan.CutShort("it ends within its pixels")
	case errors.Is(err, bmp.ErrUnsupported):
		return nil, errors.New("this kind of BMP cannot be read; save it as PNG")
	case err != nil:
		return nil, err
	}
	if p, ok := img.(*image.Paletted); ok {
		for len(p.Palette) < 256 { // an index that the palette lacks
			p.Palette = append(p.Palette, color.Black)
		}
	}
	const alphaBit = 4
	opaque, ok := img.(interface{ Opaque() bool })
	corner := img.Bounds().Min
	return &picture{
		width: img.Bounds().Dx(), height: img.Bounds().Dy(),
		hasAlpha: ok && !opaque.Opaque() || data[0] == 0x89 && data[pngColourType]&alphaBit != 0,
		at:       func(x, y int) pixel { return pixelOf(img.At(corner.X+x, corner.Y+y)) },
	}, nil
}

// pixelOf keeps the colour of a transparent pixel, which Color.RGBA would lose.
func pixelOf(c color.Color) pixel {
	switch c := c.(type) {
	case color.NRGBA:
		return newPixel(int(c.R), int(c.G), int(c.B), int(c.A), 0xFF)
	case color.NRGBA64:
		return newPixel(int(c.R), int(c.G), int(c.B), int(c.A), 0xFFFF)
	}
	r, g, b, a := c.RGBA()
	return newPixel(int(r), int(g), int(b), int(a), 0xFFFF)
}

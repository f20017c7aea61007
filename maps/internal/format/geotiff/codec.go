package geotiff

import (
	"bufio"
	"compress/zlib"
	"fmt"
	"io"

	"golang.org/x/image/tiff/lzw"
)

// codec is one kind of compression.
type codec struct {
	open func(*bufio.Reader) (io.Reader, error)
	// ratio is the most bytes that one byte can stand for.
	ratio uint64
	// predicts is set where the tag for a predictor applies, and summed where a checksum follows the data.
	predicts, summed bool
}

var deflate = codec{func(r *bufio.Reader) (io.Reader, error) { return zlib.NewReader(r) }, 1032, true, true}

// codecs are by TIFF's numbers for them.
var codecs = map[int]codec{
	1:     {func(r *bufio.Reader) (io.Reader, error) { return r, nil }, 1, false, false},
	5:     {func(r *bufio.Reader) (io.Reader, error) { return lzw.NewReader(r, lzw.MSB, 8), nil }, 4096, true, false},
	8:     deflate,
	32946: deflate,
	32773: {func(r *bufio.Reader) (io.Reader, error) { return &packBits{r: r}, nil }, 64, false, false},
}

func codecName(number int) string {
	if name, ok := map[int]string{7: "JPEG", 34887: "LERC", 34925: "LZMA", 50000: "ZSTD", 50001: "WebP",
		50002: "JPEG XL"}[number]; ok {
		return name
	}
	return fmt.Sprint("type ", number)
}

// packBits expands runs. A signed byte n is followed by n+1 bytes to copy or,
// if it is negative, by one byte to give 1-n times.
type packBits struct {
	r              *bufio.Reader
	copies, repeat int
	repeated       byte
}

func (p *packBits) Read(out []byte) (n int, err error) {
	for n < len(out) && err == nil {
		switch {
		case p.repeat > 0:
			out[n] = p.repeated
			n, p.repeat = n+1, p.repeat-1
		case p.copies > 0:
			var read int
			read, err = p.r.Read(out[n:min(len(out), n+p.copies)])
			n, p.copies = n+read, p.copies-read
		default:
			err = p.startRun()
		}
	}
	return n, err
}

func (p *packBits) startRun() error {
	b, err := p.r.ReadByte()
	switch count := int(int8(b)); {
	case err != nil:
	case count >= 0:
		p.copies = count + 1
	case count > -128:
		if p.repeated, err = p.r.ReadByte(); err == nil {
			p.repeat = 1 - count
		}
	}
	return err
}

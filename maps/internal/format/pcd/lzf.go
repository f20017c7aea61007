package pcd

import (
	"bufio"
	"errors"
	"io"
)

var errDamaged = errors.New("the compressed data is damaged")

// lzfWindow is how far back a reference can reach, and lzfBatch how much is unpacked at once.
const lzfWindow, lzfBatch = 1 << 13, 1 << 16

// lzf unpacks Lehmann's LZF format in constant memory.
type lzf struct {
	in *bufio.Reader
	// out[next:] is unpacked and not yet taken. What comes before is kept for references.
	out  []byte
	next int
	// position counts the bytes taken.
	position int64
}

func newLZF(r io.Reader) *lzf { return &lzf{in: bufio.NewReader(r)} }

// take returns the next n bytes, at most lzfBatch, which are valid until the next call.
func (z *lzf) take(n int) ([]byte, error) {
	if len(z.out)-z.next < n {
		if drop := z.next - lzfWindow; drop > 0 {
			z.out, z.next = z.out[:copy(z.out, z.out[drop:])], lzfWindow
		}
		for len(z.out)-z.next < lzfBatch && !z.drained() {
			if !z.unpack() {
				return nil, errDamaged
			}
		}
		if len(z.out)-z.next < n {
			return nil, errDamaged
		}
	}
	z.next, z.position = z.next+n, z.position+int64(n)
	return z.out[z.next-n : z.next], nil
}

func (z *lzf) skipTo(position int64) error {
	for z.position < position {
		if _, err := z.take(int(min(lzfBatch, position-z.position))); err != nil {
			return err
		}
	}
	return nil
}

func (z *lzf) drained() bool {
	_, err := z.in.Peek(1)
	return err != nil
}

func (z *lzf) done() bool { return z.next == len(z.out) && z.drained() }

// unpack reads one literal run or one reference. The top three bits of its first
// byte are zero for a run, and otherwise a length, which 7 continues in another byte.
func (z *lzf) unpack() (ok bool) {
	const longestCode = 33
	code, _ := z.in.Peek(longestCode) // less at the end
	length, low := int(code[0]>>5), int(code[0]&31)
	size := 2
	switch length {
	case 0:
		size += low
	case 7:
		size++
	}
	if len(code) < size {
		return false
	}
	if length == 0 {
		z.out = append(z.out, code[1:size]...)
	} else {
		if length == 7 {
			length += int(code[1])
		}
		from := len(z.out) - (low<<8 | int(code[size-1])) - 1
		if from < 0 {
			return false
		}
		for i := range length + 2 { // the copy may overlap its source
			z.out = append(z.out, z.out[from+i])
		}
	}
	_, err := z.in.Discard(size)
	return err == nil
}

package las

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/tubeplan/tubeplan/maps/internal/crs"
	"github.com/tubeplan/tubeplan/maps/internal/format/geometry"
	"github.com/tubeplan/tubeplan/maps/internal/format/internal/scan"
)

// records holds those that describe the coordinate system: GeoTIFF's keys, well-known text, or both.
type records struct {
	keys       []uint64
	doubles    []float64
	texts, wkt string
}

const wktID = 2112

// read takes variable-length records, whose lengths are of some type.
func (r *records) read(file *io.SectionReader, at int64, count uint32, length scan.Scalar) error {
	const maxRecords, longest = 100_000, 1 << 16
	if count > maxRecords {
		return errors.New("the header is damaged: it counts too many records")
	}
	for range count {
		head, err := scan.Bytes(file, at, int64(52+length.Size()), "its records")
		if err != nil {
			return err
		}
		name, _, _ := bytes.Cut(head[2:18], []byte{0})
		user := strings.ToLower(strings.TrimSpace(string(name)))
		id, size := binary.LittleEndian.Uint16(head[18:]), int64(min(length.Read(head[20:]), float64(file.Size())))
		at += int64(len(head))
		// libLAS, and PDAL after it, keep the text under their own name. The standard's record overrides that.
		if user == "lasf_projection" || user == "liblas" && id == wktID && r.wkt == "" {
			data, err := scan.Bytes(file, at, min(size, longest), "its coordinate system")
			if err != nil {
				return err
			}
			r.take(id, data)
		}
		at += size
	}
	return nil
}

func (r *records) take(id uint16, data []byte) {
	switch id {
	case crs.TagKeys:
		for r.keys = nil; len(data) >= 2; data = data[2:] {
			r.keys = append(r.keys, uint64(binary.LittleEndian.Uint16(data)))
		}
	case crs.TagDoubles:
		for r.doubles = nil; len(data) >= 8; data = data[8:] {
			r.doubles = append(r.doubles, scan.Float64.Read(data))
		}
	case crs.TagText:
		r.texts = string(data)
	case wktID:
		r.wkt = cmp.Or(strings.Trim(string(data), "\x00'\" \r\n"), r.wkt)
	}
}

// system joins the two descriptions. A unit that they differ on, or that neither can be read for, is not known.
func (r *records) system() (crs.System, error) {
	unread := crs.System{Kind: crs.Projected, Name: "one that cannot be read"}
	byKeys, err := crs.ReadKeys(r.keys, r.doubles, r.texts).System()
	if err != nil {
		byKeys = unread
	}
	var byText crs.System
	if r.wkt != "" {
		if byText, err = crs.FromText(r.wkt); err != nil {
			byText = unread
		}
	}
	if err := cmp.Or(geometry.CheckSystem(byText), geometry.CheckSystem(byKeys)); err != nil {
		return unread, err
	}
	s := byText
	if !byText.KnowsScale() && byKeys.Kind != crs.Unstated {
		s = byKeys
	}
	s.Turned = byText.Turned || byKeys.Turned
	s.Unit = agreed(byText.Unit, byKeys.Unit)
	s.Heights = crs.Heights{
		Named: byText.Heights.Named || byKeys.Heights.Named,
		Unit:  agreed(byText.Heights.Unit, byKeys.Heights.Unit),
	}
	return s, nil
}

// agreed returns the unit that two descriptions give, or NaN if they differ.
func agreed(a, b float64) float64 {
	switch {
	case a > 0 && b > 0 && !crs.SameUnit(a, b):
		return math.NaN()
	case a > 0 || b == 0:
		return a
	}
	return b
}

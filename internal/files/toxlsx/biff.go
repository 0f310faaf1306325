package toxlsx

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strings"
	"unicode/utf16"

	"github.com/richardlehane/mscfb"
)

// IsXLS reports whether data is a compound file, as a workbook of Excel 97 to 2003 is.
func IsXLS(data []byte) bool { return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) }

var (
	errPassword = errors.New("the workbook has a password; save it as .xlsx without one")
	errTooOld   = errors.New("the workbook is older than Excel 97; save it as .xlsx")
)

// workbookStream takes the records of a workbook out of its compound file.
func workbookStream(data []byte) (stream []byte, err error) {
	defer func() {
		if fault := recover(); fault != nil { // mscfb trusts some indices in a file.
			stream, err = nil, damaged(fault)
		}
	}()
	if !countsFit(data) {
		return nil, damaged("it is cut short")
	}
	file, err := mscfb.New(bytes.NewReader(data))
	if err != nil {
		return nil, damaged(err)
	}
	err = errors.New("this Office file is not a workbook; export the tables as CSV or XLSX")
	for _, entry := range file.File {
		switch name := strings.ToLower(entry.Name); {
		case name == "encryptedpackage":
			return nil, errPassword
		case name == "book":
			err = errTooOld
		case name != "workbook" || len(entry.Path) > 0:
		case entry.Size < 0 || entry.Size > int64(len(data)):
			return nil, damaged("it is cut short")
		default:
			stream = make([]byte, entry.Size)
			if _, err := io.ReadFull(entry, stream); err != nil {
				return nil, damaged(err)
			}
			return stream, nil
		}
	}
	return nil, err
}

// countsFit reports whether the file is long enough for the sectors that its header counts, for which mscfb makes room.
func countsFit(data []byte) bool {
	const headerSize, sectorSize = 512, 512
	if len(data) < headerSize {
		return false
	}
	for _, at := range [...]int{40, 44, 64, 72} {
		if int64(binary.LittleEndian.Uint32(data[at:])) > int64(len(data)/sectorSize) {
			return false
		}
	}
	return true
}

// A record is one of BIFF8, with those that continue it. Reading past its end gives zeros, and sets short.
type record struct {
	id    uint16
	data  []byte
	more  [][]byte
	short bool
}

// nextRecord cuts a record from the start of a stream. It returns nil if there is no whole one.
func nextRecord(stream []byte) (r *record, rest []byte) {
	const continuation = 0x3c
	for len(stream) >= 4 {
		id, end := binary.LittleEndian.Uint16(stream), 4+int(binary.LittleEndian.Uint16(stream[2:]))
		if end > len(stream) || r != nil && id != continuation {
			break
		}
		if r == nil {
			r = &record{id: id, data: stream[4:end]}
		} else {
			r.more = append(r.more, stream[4:end])
		}
		stream = stream[end:]
	}
	return r, stream
}

// fill moves on to a part that has data, and reports whether there is one.
func (r *record) fill() bool {
	for len(r.data) == 0 && len(r.more) > 0 {
		r.data, r.more = r.more[0], r.more[1:]
	}
	r.short = r.short || len(r.data) == 0
	return len(r.data) > 0
}

// whole reads a number of so many bytes.
func (r *record) whole(size int) (n uint64) {
	for i := 0; i < size && r.fill(); i++ {
		n |= uint64(r.data[0]) << (8 * i)
		r.data = r.data[1:]
	}
	return n
}

func (r *record) word() int { return int(r.whole(2)) }

func (r *record) skip(size uint64) {
	for size > 0 && r.fill() {
		n := min(size, uint64(len(r.data)))
		r.data, size = r.data[n:], size-n
	}
}

// text reads a string whose length takes so many bytes. Where a part ends within it, the next says again how wide its characters are.
func (r *record) text(lengthSize int) string {
	const wide, phonetic, rich = 1, 4, 8
	length := r.whole(lengthSize)
	flags, trailer := r.whole(1), uint64(0)
	if flags&rich != 0 {
		trailer += 4 * r.whole(2)
	}
	if flags&phonetic != 0 {
		trailer += r.whole(4)
	}
	var chars []uint16
	for ; length > 0 && !r.short; length-- {
		if len(r.data) == 0 {
			flags = r.whole(1)
		}
		chars = append(chars, uint16(r.whole(1+int(flags&wide))))
	}
	r.skip(trailer)
	return string(utf16.Decode(chars))
}

// packedNumber reads an RK value: a whole number or the top of a double, perhaps in hundredths.
func (r *record) packedNumber() float64 {
	const hundredths, isWhole = 1, 2
	bits := r.whole(4)
	v := math.Float64frombits(bits &^ 3 << 32)
	if bits&isWhole != 0 {
		v = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		v /= 100
	}
	return v
}

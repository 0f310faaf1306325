package intake

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text returns data as UTF-8 with "\n" for every line end, and with each line
// under its own number. A file that is not Unicode and does not declare its
// encoding is read as Windows-1252, with a warning. The text may share
// memory with data, which must not change afterwards.
func Text(name string, data []byte, log *Log) (string, error) {
	if err := refuseKnownBinary(data); err != nil {
		return "", err
	}
	if wide := wideEncoding(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data) // Decoders replace what they cannot read.
	}
	if isBinary(data) {
		return "", errors.New("this is neither text nor an XLSX workbook; save it as CSV or XLSX")
	}
	if !utf8.Valid(data) {
		if declared := declaredEncoding(data); declared != nil {
			data, _ = declared.NewDecoder().Bytes(data)
		} else {
			data = mendWindows1252(data)
			log.Warn(AssumedMeaning, name, 0, "it is not UTF-8, so it was read as Windows-1252; if names look wrong, save it as UTF-8")
		}
	}
	text := strings.TrimRight(strings.TrimLeft(unsafe.String(unsafe.SliceData(data), len(data)), "\ufeff"), "\x00\x1a")
	if strings.Contains(text, "\r") {
		text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	}
	if text = unfence(text); strings.TrimSpace(text) == "" {
		return "", errors.New("the file is empty; check the export or the command that made it")
	}
	return text, nil
}

func refuseKnownBinary(data []byte) error {
	for _, kind := range [...]struct{ magic, message string }{
		{"\xd0\xcf\x11\xe0", "this is an Office file, and text is needed here; export it as text"},
		{"\xfd7zXZ", "this is packed with xz; unpack it, or use gzip"},
		{"\x28\xb5\x2f\xfd", "this is packed with zstd; unpack it, or use gzip"},
		{"BZh91AY", "this is packed with bzip2; unpack it, or use gzip"},
		{"\x1f\x8b", "this is packed with gzip twice; unpack it once"},
		{"%PDF-", "this is a PDF; export the tables as CSV or XLSX"},
		{"version https://git-lfs", "this is a Git LFS pointer, not the file itself; run git lfs pull"},
	} {
		if bytes.HasPrefix(data, []byte(kind.magic)) {
			return errors.New(kind.message)
		}
	}
	return nil
}

// wideEncoding knows UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by the zero half of ASCII letters.
func wideEncoding(data []byte) encoding.Encoding {
	if len(data) < 4 {
		data = append(data[:len(data):len(data)], "    "...)
	}
	switch head := string(data[:4]); {
	case head == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case head == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case head[:2] == "\xff\xfe", head[0] != 0 && head[1] == 0 && head[2] != 0 && head[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case head[:2] == "\xfe\xff", head[0] == 0 && head[1] != 0 && head[2] == 0 && head[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func isBinary(data []byte) bool {
	head, controls := data[:min(len(data), 1024)], 0
	for _, c := range head {
		if c < '\t' || (c > '\r' && c < 0x1a) {
			controls++
		}
	}
	return controls > 8 && controls > len(head)/20
}

// declaredEncoding returns the 8-bit or Asian encoding that an XML declaration names.
func declaredEncoding(data []byte) encoding.Encoding {
	declaration, _, _ := strings.Cut(string(data[:min(len(data), 200)]), "?>")
	_, rest, _ := strings.Cut(declaration, "encoding")
	words := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(`="' `, r) })
	if !strings.HasPrefix(declaration, "<?xml") || len(words) == 0 || strings.HasPrefix(strings.ToLower(words[0]), "utf") {
		return nil
	}
	declared, _ := htmlindex.Get(words[0]) // nil if unknown
	return declared
}

// mendWindows1252 keeps what is valid UTF-8, so that a name stays one name in a
// file that was edited under both encodings.
func mendWindows1252(data []byte) []byte {
	out := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}

// unfence blanks the Markdown code fence around pasted text.
func unfence(text string) string {
	if !strings.HasPrefix(text, "```") {
		return text
	}
	start, end := strings.IndexByte(text, '\n'), strings.LastIndex(text, "\n```")
	if end < 0 || strings.TrimSpace(text[end+len("\n```"):]) != "" {
		return text
	}
	return text[start : end+1]
}

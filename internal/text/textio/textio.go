// Package textio turns text files as people save them into UTF-8 with "\n"
// line ends. Every reader of the project goes through it.
package textio

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// ErrTooLarge is wrapped by the error for input past its limit.
var ErrTooLarge = errors.New("input is too large")

// maxWindow is the largest zstd window accepted, the one that the zstd tool
// accepts by default. It bounds the decoder's memory.
const maxWindow = 128 << 20

// NewReader streams the text in r. It tells gzip, zstd, UTF-16 and UTF-32 by
// content, drops a byte-order mark, reads bytes that are not UTF-8 as
// Windows-1252, and turns CR and CRLF into "\n". Reading fails with ErrTooLarge
// after limit decompressed bytes. The reader needs no closing.
func NewReader(r io.Reader, limit int64) (*bufio.Reader, error) {
	plain, err := decompress(bufio.NewReader(r))
	if err != nil {
		return nil, err
	}
	raw := bufio.NewReader(&limited{r: plain, limit: limit})
	const tarMark, tarMarkAt = "ustar", 257
	head, err := raw.Peek(4)
	if err != nil && err != io.EOF {
		return nil, err
	}
	// A stream that has sent less so far is not waited for.
	block, _ := raw.Peek(raw.Buffered())
	if len(block) > tarMarkAt && block[tarMarkAt-1] == 0 && bytes.HasPrefix(block[tarMarkAt:], []byte(tarMark)) {
		return nil, errors.New("this is a tar archive; unpack it first")
	}
	var text io.Reader = raw
	if wide := wideEncoding(head); wide != nil {
		text = wide.NewDecoder().Reader(raw)
	} else if bytes.HasPrefix(head, []byte("\xef\xbb\xbf")) {
		_, _ = raw.Discard(3) // cannot fail: they are buffered
	}
	return bufio.NewReaderSize(transform.NewReader(text, &cleaner{}), 32<<10), nil
}

// ReadAll returns all the text that NewReader would stream.
func ReadAll(r io.Reader, limit int64) (string, error) {
	text, err := NewReader(r, limit)
	if err != nil {
		return "", err
	}
	all, err := io.ReadAll(text)
	return string(all), err
}

func decompress(r *bufio.Reader) (io.Reader, error) {
	head, err := r.Peek(4)
	if err != nil && err != io.EOF {
		return nil, err
	}
	skippableFrame := len(head) == 4 && head[0]&0xf0 == 0x50 && string(head[1:]) == "\x2a\x4d\x18"
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		z, err := gzip.NewReader(r)
		if err != nil {
			return nil, fmt.Errorf("unreadable gzip data: %w", err)
		}
		z.Multistream(false)
		return compressed{gzipMembers{z, r}, "gzip"}, nil
	case string(head) == "\x28\xb5\x2f\xfd" || skippableFrame:
		// With a concurrency of 1 the decoder starts no goroutine.
		z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		return compressed{z, "zstd"}, err
	case string(head) == "\xfd7zX":
		return nil, errors.New("this is compressed with xz, and only gzip and zstd are read; unpack it first")
	case len(head) == 4 && string(head[:3]) == "BZh" && head[3]-'1' < 9:
		return nil, errors.New("this is compressed with bzip2, and only gzip and zstd are read; unpack it first")
	case string(head) == "PK\x03\x04":
		return nil, errors.New("this is a zip archive or a spreadsheet; unpack it, or save it as text")
	}
	return r, nil
}

// wideEncoding tells UTF-16 and UTF-32 by their mark, and unmarked UTF-16 by
// the zero bytes of two leading ASCII characters.
func wideEncoding(head []byte) encoding.Encoding {
	h := string(head)
	switch {
	case h == "\xff\xfe\x00\x00" || h == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case len(h) >= 2 && (h[:2] == "\xff\xfe" || h[:2] == "\xfe\xff"):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(h) == 4 && h[0] != 0 && h[1] == 0 && h[2] != 0 && h[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(h) == 4 && h[0] == 0 && h[1] != 0 && h[2] == 0 && h[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// gzipMembers reads one member after another. As gzip does, it lets zeros follow the last.
type gzipMembers struct {
	member *gzip.Reader
	file   *bufio.Reader
}

func (g gzipMembers) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if n, err = g.member.Read(p); err == io.EOF {
			err = g.next()
		}
	}
	return n, err
}

func (g gzipMembers) next() error {
	const mostPadding = 16 << 20
	for range mostPadding {
		if b, err := g.file.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			_ = g.file.UnreadByte() // cannot fail after a read
			break
		}
	}
	defer g.member.Multistream(false)
	return g.member.Reset(g.file)
}

// compressed names the format in a decompressor's errors.
type compressed struct {
	r      io.Reader
	format string
}

func (c compressed) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		err = fmt.Errorf("%w: its zstd window is past the limit of %d MiB; compress it with --long=27 or less",
			ErrTooLarge, maxWindow>>20)
	} else if err != nil && err != io.EOF {
		err = fmt.Errorf("unreadable %s data: %w", c.format, err)
	}
	return n, err
}

// limited fails past its limit, where io.LimitedReader would end in silence.
type limited struct {
	r           io.Reader
	read, limit int64
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.r.Read(p)
	if l.read += int64(n); l.read > l.limit {
		return 0, fmt.Errorf("%w: the limit is %d bytes once decompressed", ErrTooLarge, l.limit)
	}
	return n, err
}

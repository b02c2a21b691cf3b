package report

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/klauspost/compress/gzip"

	"github.com/metanash/metanash/internal/kernel/freelist"
)

// What a browser is asked to hold of one part.
const (
	maxUnpacked  = 64 << 20 // bytes
	maxDecisions = 100_000
)

// A part is a piece of a solution that the page unpacks by itself. It lies
// compressed in a tempStore.
type part struct {
	offset, size int64
	unpacked     int
	line         string  // that leads to a card; empty for an opening
	chance       float64 // of that line
	isLeftOut    bool    // it was never encoded
}

// pageSize is no less than the bytes that the part adds to a page.
func (p part) pageSize() int64 {
	const tags = 80
	return int64(base64.StdEncoding.EncodedLen(int(p.size)) + len(p.line) + tags)
}

// A tempStore keeps parts on disk until it is known which of them fit on the page.
// It is safe for concurrent use.
type tempStore struct {
	file    *os.File
	end     atomic.Int64
	packers freelist.List[packer]
}

type packer struct {
	writer *gzip.Writer // the format that every browser can unpack
	buffer bytes.Buffer
}

func newTempStore() (*tempStore, error) {
	file, err := os.CreateTemp("", "metanash-report-")
	if err != nil {
		return nil, fmt.Errorf("making a temporary file: %w", err)
	}
	// Where an open file can lose its name, even a killed process leaves nothing.
	_ = os.Remove(file.Name())
	return &tempStore{file: file}, nil
}

func (s *tempStore) close() {
	// Nothing in the file is wanted any more, so neither error matters.
	_ = s.file.Close()
	_ = os.Remove(s.file.Name())
}

func (s *tempStore) add(data []byte) (part, error) {
	p := s.packers.Get()
	defer s.packers.Put(p)
	p.buffer.Reset()
	if p.writer == nil {
		p.writer = gzip.NewWriter(nil)
	}
	p.writer.Reset(&p.buffer)
	// A bytes.Buffer takes every write.
	_, _ = p.writer.Write(data)
	_ = p.writer.Close()

	size := int64(p.buffer.Len())
	added := part{offset: s.end.Add(size) - size, size: size, unpacked: len(data)}
	if _, err := s.file.WriteAt(p.buffer.Bytes(), added.offset); err != nil {
		return part{}, fmt.Errorf("writing a temporary file: %w", err)
	}
	return added, nil
}

// copyTo writes a part as an element that a browser keeps but does not run.
// The id must need no escaping.
func (s *tempStore) copyTo(w io.Writer, id string, p part) error {
	if _, err := fmt.Fprintf(w, `<script type="application/gzip" id="%s">`, id); err != nil {
		return err
	}
	text := base64.NewEncoder(base64.StdEncoding, w)
	if _, err := io.Copy(text, io.NewSectionReader(s.file, p.offset, p.size)); err != nil {
		return err
	}
	if err := text.Close(); err != nil {
		return err
	}
	_, err := io.WriteString(w, "</script>\n")
	return err
}

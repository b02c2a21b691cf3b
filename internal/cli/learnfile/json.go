package learnfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// The limits on a JSON file.
const (
	maxBytes  = 64 << 20
	maxTokens = 1 << 22
	maxDepth  = 8
)

// header holds the keys that every form may have.
type header struct {
	Version *float64 `json:"version"`
	Title   string   `json:"title"`
}

// A document is a JSON file, kept so that errors can name lines.
type document struct {
	name, text string
	keys       map[string]int64 // where each key first appears
}

// decode reads one JSON object into form. Unlike encoding/json alone, it
// refuses what would be dropped in silence: an unknown or repeated key, a null,
// and anything after the object.
func decode[Form any](r io.Reader, name string, form *Form) (*document, error) {
	text, err := textio.ReadAll(r, maxBytes)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	d := &document{name: name, text: text, keys: map[string]int64{}}
	switch body := strings.TrimSpace(text); {
	case body == "":
		return nil, d.named(errors.New("the file is empty"))
	case body[0] != '{':
		return nil, d.errorAt(int64(strings.Index(text, body)), "this kind reads a JSON object, which starts with {")
	}
	if err := d.scan(); err != nil {
		return nil, err
	}
	// The version comes first: a newer file is likely to have unknown keys.
	var head header
	if err := json.Unmarshal([]byte(text), &head); err != nil {
		return nil, d.explain(err)
	}
	if head.Version != nil && *head.Version != 1 {
		return nil, d.errorIn("version", "is %v, but this program reads version 1", *head.Version)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	return d, d.explain(decoder.Decode(form))
}

// scan walks the first value, and records where its keys are.
func (d *document) scan() error {
	s := scanner{document: d, Decoder: json.NewDecoder(strings.NewReader(d.text))}
	s.UseNumber()
	return s.value(0)
}

type scanner struct {
	*document
	*json.Decoder
	tokens int
}

func (s *scanner) next() (json.Token, error) {
	token, err := s.Token()
	s.tokens++
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, s.errorAt(s.InputOffset(), "the file ends before its object does")
	case err != nil:
		return nil, s.errorAt(s.InputOffset(), "%v", err)
	case token == nil:
		return nil, s.errorAt(s.InputOffset(), "null is not allowed; give a value, or leave the key out")
	case s.tokens > maxTokens:
		return nil, s.errorAt(s.InputOffset(), "the file has more than %d values, which is the limit", maxTokens)
	}
	return token, nil
}

func (s *scanner) value(depth int) error {
	token, err := s.next()
	opening, nested := token.(json.Delim)
	if !nested {
		return err
	}
	if depth == maxDepth {
		return s.errorAt(s.InputOffset(), "brackets nest more than %d deep, which is the limit", maxDepth)
	}
	seen := map[string]bool{}
	for s.More() {
		if opening == '{' {
			if err := s.key(seen); err != nil {
				return err
			}
		}
		if err := s.value(depth + 1); err != nil {
			return err
		}
	}
	_, err = s.next()
	return err
}

func (s *scanner) key(seen map[string]bool) error {
	token, err := s.next()
	if err != nil {
		return err
	}
	written, _ := token.(string) // the decoder allows nothing else here
	key := fold(written)
	if seen[key] {
		return s.errorAt(s.InputOffset(), "the key %q is given twice", written)
	}
	seen[key] = true
	if _, known := s.keys[key]; !known {
		s.keys[key] = s.InputOffset()
	}
	return nil
}

// fold makes keys equal when encoding/json takes them to be.
func fold(key string) string { return strings.ToLower(strings.ToUpper(key)) }

// explain restates an error of encoding/json in the file's terms.
func (d *document) explain(err error) error {
	if err == nil {
		return nil
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		want := map[reflect.Kind]string{
			reflect.Float64: "a number within ±1e308", reflect.String: "text in quotes",
			reflect.Slice: "a list", reflect.Struct: "an object",
		}[wrong.Type.Kind()]
		return d.errorAt(wrong.Offset, "%q needs %s here, but has: %s", wrong.Field, want, wrong.Value)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return d.errorAt(syntax.Offset, "%v; a file holds one game", err)
	}
	if quoted, ok := strings.CutPrefix(err.Error(), "json: unknown field "); ok {
		key, _ := strconv.Unquote(quoted)
		return d.errorIn(key, "is not a key of this kind; --help shows the form")
	}
	return d.named(err)
}

func (d *document) errorAt(offset int64, format string, args ...any) error {
	line := 1 + strings.Count(d.text[:min(offset, int64(len(d.text)))], "\n")
	return fmt.Errorf("%s:%d: %s", d.name, line, fmt.Sprintf(format, args...))
}

// errorIn reports a fault in the value of a key, at the key's line.
func (d *document) errorIn(key, format string, args ...any) error {
	return d.errorAt(d.keys[fold(key)], "%q %s", key, fmt.Sprintf(format, args...))
}

// named adds the file's name to an error about the game as a whole.
func (d *document) named(err error) error { return textio.Named(d.name, err) }

package paper

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/klauspost/compress/zstd"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/atomicfile"
)

// Under runs/ in the output folder, each endgame has:
//
//	settings.json          all that its figures depend on, with the format's version
//	eta-R/cold.json        the cold tasks, by stack
//	eta-R/ORDER-INIT.json  a run's tasks so far
//	eta-R/.../*.zst        the strategies that unfinished runs carry on from
//
// The versions differ only in the cold start, so that a release which knows of one start alone
// does not carry on from another.
var (
	formatVersions = map[ColdStart]string{UniformPlay: "1", LeastNorm: "2"}
	startNames     = map[string]string{"1": "uniform", "2": "least-norm"}
)

// startOf returns the cold start of an output folder.
func startOf(dir string) ColdStart {
	endgames, _ := os.ReadDir(filepath.Join(dir, "runs")) // claim reports what cannot be read
	for _, endgame := range endgames {
		var have map[string]string
		err := readJSON(filepath.Join(dir, "runs", endgame.Name(), "settings.json"), &have)
		if err == nil && have["version"] == formatVersions[UniformPlay] {
			return UniformPlay
		}
	}
	return LeastNorm
}

// claim makes dir the folder of an endgame, unless it has other settings.
func (e Experiment) claim(dir string, spot *poker.Spot, betting poker.Betting) error {
	digest := sha256.New()
	if err := spot.Write(digest); err != nil {
		return err
	}
	sizes, err := json.Marshal(betting)
	if err != nil {
		return err
	}
	method := e.Method(1)
	want := map[string]string{
		"version": formatVersions[e.ColdStart], "spot": fmt.Sprintf("%x", digest.Sum(nil)), "betting": string(sizes),
		"engine": e.Engine.String(), "method": fmt.Sprintf("%T%+v", method, method),
		"tasks": fmt.Sprint(e.Tasks), "step": fmt.Sprint(e.Step), "iterations": fmt.Sprint(e.Iterations),
	}
	path := filepath.Join(dir, "settings.json")
	var have map[string]string
	if err := readJSON(path, &have); err != nil {
		return err
	}
	if start, ok := startNames[have["version"]]; ok && have["version"] != want["version"] {
		return fmt.Errorf("%s holds results with start %s, not %s: choose another folder",
			dir, start, startNames[want["version"]])
	}
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(want))) {
		if have != nil && have[key] != want[key] {
			return fmt.Errorf("%s holds results with %s %s, not %s: choose another folder",
				dir, key, have[key], want[key])
		}
	}
	return writeJSON(path, want)
}

// readJSON leaves value as it is if there is no such file.
func readJSON[T any](path string, value *T) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	if err := json.Unmarshal(text, value); err != nil {
		return fmt.Errorf("%s is damaged; delete it to have it made again: %w", path, err)
	}
	return nil
}

func writeJSON[T any](path string, value T) error {
	return write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

func write(path string, fill func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Write(path, fill)
}

// errCheckpoint marks a strategy that cannot be read back. It costs only time:
// what depended on it is solved again.
var errCheckpoint = errors.New("a saved strategy is missing or damaged")

// checkpoints saves strategies as little-endian float64s in a zstd frame, which
// carries their checksum.
type checkpoints struct {
	encoder *zstd.Encoder
	entries [2]int64
}

func newCheckpoints(entries [2]int64) (checkpoints, error) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	return checkpoints{encoder, entries}, err
}

func (c checkpoints) save(path string, profile efg.Profile) error {
	var raw bytes.Buffer
	for _, x := range profile {
		if err := binary.Write(&raw, binary.LittleEndian, x); err != nil {
			return err
		}
	}
	return write(path, func(w io.Writer) error {
		_, err := w.Write(c.encoder.EncodeAll(raw.Bytes(), nil))
		return err
	})
}

func (c checkpoints) load(path string) (efg.Profile, error) {
	damaged := func(err error) (efg.Profile, error) {
		return efg.Profile{}, fmt.Errorf("%w: %s: %w", errCheckpoint, path, err)
	}
	packed, err := os.ReadFile(path)
	if err != nil {
		return damaged(err)
	}
	const leastWindow = 8 << 20
	values := make([]float64, c.entries[0]+c.entries[1])
	mostMemory := uint64(max(8*len(values), leastWindow))
	decoder, err := zstd.NewReader(nil, zstd.WithDecoderMaxMemory(mostMemory), zstd.WithDecoderConcurrency(1))
	if err != nil {
		return efg.Profile{}, err
	}
	defer decoder.Close()
	raw, err := decoder.DecodeAll(packed, nil)
	if err == nil {
		_, err = binary.Decode(raw, binary.LittleEndian, values)
	}
	if err != nil {
		return damaged(err)
	}
	return efg.Profile{slices.Clone(values[:c.entries[0]]), slices.Clone(values[c.entries[0]:])}, nil
}

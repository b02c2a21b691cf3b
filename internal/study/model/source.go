package model

import (
	"bytes"
	"encoding/json"
	"io"
	"regexp"
	"strings"

	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/damage"
)

// locksKey is the line that sets a spot's locks apart from it, in the source of a game.
// Each lock is then a line of JSON.
const locksKey = "-locks\n"

type storedLock struct {
	Line          string      `json:"line"`
	Actions       []string    `json:"actions"`
	Hands         *string     `json:"hands,omitzero"` // one after another: "AsAhAsAd"
	Probabilities [][]float64 `json:"probabilities"`
	Kinds         string      `json:"kinds,omitzero"`
}

func writeLocks(w io.Writer, locks []poker.Lock) error {
	if len(locks) == 0 {
		return nil
	}
	_, err := io.WriteString(w, locksKey)
	for encoder := json.NewEncoder(w); len(locks) > 0 && err == nil; locks = locks[1:] {
		stored := storedLock{Line: locks[0].Line, Actions: locks[0].Actions, Probabilities: locks[0].Probabilities}
		stored.Kinds = locks[0].Kinds
		if locks[0].Hands != nil {
			var hands strings.Builder
			for _, h := range locks[0].Hands {
				hands.WriteString(h.String())
			}
			stored.Hands = new(hands.String())
		}
		err = encoder.Encode(stored)
	}
	return err
}

func readLocks(text []byte) (locks []poker.Lock, err error) {
	const handLen = len("AsAh")
	for decoder := json.NewDecoder(bytes.NewReader(text)); decoder.More(); {
		var stored storedLock
		if err := decoder.Decode(&stored); err != nil {
			return nil, err
		}
		lock := poker.Lock{Line: stored.Line, Actions: stored.Actions, Probabilities: stored.Probabilities, Kinds: stored.Kinds}
		if stored.Hands != nil {
			lock.Hands = make([]poker.Hand, len(*stored.Hands)/handLen)
		}
		for i := range lock.Hands {
			if lock.Hands[i], err = poker.ParseHand((*stored.Hands)[i*handLen:][:handLen]); err != nil {
				return nil, err
			}
		}
		locks = append(locks, lock)
	}
	return locks, nil
}

// BeforeLocks returns a source up to where the locks themselves begin, if it has any.
func BeforeLocks(source []byte) []byte {
	if i := bytes.Index(source, []byte("\n"+locksKey)); i >= 0 {
		return source[:i+len(locksKey)]
	}
	return source
}

// FromSource undoes Model.Source. It takes the locks from the source, and the rest from the options.
func FromSource(source []byte, name string, options Options) (_ *Model, err error) {
	if spot, locks, ok := bytes.Cut(source, []byte("\n"+locksKey)); ok && bytes.HasPrefix(source, []byte("-round")) {
		if options.Locks, err = readLocks(locks); err != nil {
			return nil, damage.Errorf("its locks: %v", err)
		}
		source = spot
	}
	if gambit.Recognize(source[:min(len(source), 16)]) {
		source = bytes.TrimSuffix(source, trembleLine(options.Betting.Tremble))
		source = respell(source, func(run []byte) []byte { return bytes.Repeat(run, 2) })
	}
	return Read(bytes.NewReader(source), name, options)
}

var backslashes = regexp.MustCompile(`\\+"?`)

// respell changes each run of backslashes that no quote follows. The source of a general game
// has those as they are in its labels, where Gambit's files double them.
func respell(text []byte, change func(run []byte) []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	return backslashes.ReplaceAllFunc(text, func(run []byte) []byte {
		if run[len(run)-1] == '"' {
			return run
		}
		return change(run)
	})
}

package setup

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
)

// savedTreeMark starts a .cfr file, in which PioSOLVER saves a solved tree.
const savedTreeMark = "\xde\x4a\x13\x48"

func isSavedTree(head []byte) bool { return bytes.HasPrefix(head, []byte(savedTreeMark)) }

// readSavedTree reads the config that a .cfr file holds as plain text. The format of the rest is not published.
func readSavedTree(r io.Reader) (*Setup, error) {
	lastNode, text, err := findConfig(r)
	if err != nil {
		return nil, err
	}
	s, err := readPio(text)
	if err != nil {
		return nil, fmt.Errorf("the config in it: %w", err)
	}
	s.warn("only the spot of a .cfr file is read, so it is solved again, without the file's strategy and locks")
	// A script that solves many boards saves each with the config of one.
	stated, dealt := s.Spot.Board, boardOfNode(lastNode)
	switch length := max(len(stated), flopCards); {
	case len(dealt) < length:
		s.warn("the board %v is that of the file's config, which a script may have replaced; "+
			"--board sets another", stated)
	case !slices.Equal(slices.Sorted(slices.Values(dealt[:length])), slices.Sorted(slices.Values(stated))):
		s.Spot.Board = dealt[:length]
		s.warn("the board is %v, as in the file's tree, and not %v as in its config", s.Spot.Board, stated)
	}
	return s, nil
}

const (
	flopCards = 3
	// nodeBytes is how far before the config the cards of the tree's last node lie, in the files of PioSOLVER 3.
	nodeBytes = 64
)

// boardOfNode reads five cards, numbered As Ah Ad Ac Ks and so on from 0, and then how many of them count.
// It returns nil if the bytes are not that.
func boardOfNode(node []byte) poker.Board {
	const mostCards = 5
	if len(node) < nodeBytes || node[mostCards] < flopCards || node[mostCards] > mostCards {
		return nil
	}
	text := ""
	for _, number := range node[:node[mostCards]] {
		if number >= cards.DeckSize {
			return nil
		}
		text += cards.New(cards.Ranks-1-int(number)/cards.Suits, int(number)%cards.Suits).String()
	}
	board, err := poker.ParseBoard(text)
	if err != nil {
		return nil
	}
	return board
}

// findConfig streams a file of any size. It returns the text from the first key of a config on, and
// the nodeBytes before that.
func findConfig(r io.Reader) (before []byte, text string, err error) {
	const chunk, overlap = 1 << 20, 2 * nodeBytes
	window, kept := make([]byte, chunk), 0
	for {
		n, err := io.ReadFull(r, window[kept:])
		filled := window[:kept+n]
		if start := configStart(filled); start >= 0 {
			rest, err := io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(filled[start:]), r), maxFileBytes))
			if err == nil {
				text, err = leadingText(rest)
			}
			return filled[max(start-nodeBytes, 0):start], text, err
		}
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return nil, "", errors.New("this .cfr file holds no tree config, the only part that can be read")
		} else if err != nil {
			return nil, "", err
		}
		kept = copy(window, filled[len(filled)-overlap:])
	}
}

// configStart looks for keys that are too long to turn up in a strategy by chance.
func configStart(data []byte) int {
	start := -1
	for _, key := range []string{"#TreeBuilding#", "#Type#NoLimit", "#Type#Limit", "#Range0#"} {
		if at := bytes.Index(data, []byte(key)); at >= 0 && (start < 0 || at < start) {
			start = at
		}
	}
	return start
}

// leadingText returns the whole lines that come before any binary data.
func leadingText(data []byte) (string, error) {
	isBinary := func(c rune) bool { return c < ' ' && c != '\n' && c != '\r' && c != '\t' }
	if end := bytes.IndexFunc(data, isBinary); end >= 0 {
		data = data[:end]
	} else if !bytes.HasSuffix(data, []byte("\n")) {
		return "", errors.New("the config in this .cfr file is cut short")
	}
	whole := bytes.LastIndexByte(data, '\n') + 1
	if bytes.HasPrefix(data[whole:], []byte("#")) {
		whole = len(data)
	}
	return string(data[:whole]), nil
}

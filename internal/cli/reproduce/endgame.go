package reproduce

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/metanash/metanash/bench/paper"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/usage"
)

const dataAdvice = `Endgames A and B are subgame4.txt and subgame3.txt of
https://github.com/Sandholm-Lab/LibratusEndgames. --quick needs no data.`

// openEndgame takes one of the paper's letters, a built-in spot or a file.
func openEndgame(name, data string) (paper.Endgame, error) {
	if slices.Contains(poker.Builtins(), name) {
		spot, err := poker.Builtin(name)
		return paper.Endgame{Name: name, Spot: spot}, err
	}
	file, isPapers := map[string]string{"A": "subgame4.txt", "B": "subgame3.txt"}[strings.ToUpper(name)]
	if !isPapers {
		stem, _, _ := strings.Cut(filepath.Base(name), ".")
		return readEndgame(strings.Map(plain, stem), name)
	}
	if data == "" {
		return paper.Endgame{}, usage.Errorf("--data is needed. %s", dataAdvice)
	}
	for _, folder := range []string{data, filepath.Join(data, "libratus")} {
		for _, ending := range []string{"", ".gz", ".zst"} {
			path := filepath.Join(folder, file+ending)
			if _, err := os.Stat(path); err == nil {
				return readEndgame(strings.ToUpper(name), path)
			}
		}
	}
	return paper.Endgame{}, fmt.Errorf("--data: found no %s in %s. %s", file, data, dataAdvice)
}

// plain keeps a file's name fit for a folder and a label.
func plain(r rune) rune {
	if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-') {
		return r
	}
	return '_'
}

func readEndgame(name, path string) (paper.Endgame, error) {
	file, err := os.Open(path)
	if err != nil {
		return paper.Endgame{}, fmt.Errorf("--endgame: %w", err)
	}
	defer file.Close()
	spot, err := poker.ReadSpot(file, path)
	if err != nil {
		return paper.Endgame{}, err
	}
	return paper.Endgame{Name: name, Spot: spot}, nil
}

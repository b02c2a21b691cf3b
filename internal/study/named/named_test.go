package named

import (
	"bytes"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func FuzzReadTree(f *testing.F) {
	const flopCards = 3
	for _, name := range poker.BettingNames() {
		betting, _ := poker.NamedBetting(name)
		var file bytes.Buffer
		if err := WriteTree(&file, betting, flopCards); err != nil {
			f.Fatal(err)
		}
		f.Add(file.String())
	}
	f.Add(`{"flop": 3}`)
	f.Fuzz(func(t *testing.T, text string) {
		betting, err := ReadTree(strings.NewReader(text), "tree.json")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "tree.json") {
				t.Fatalf("the error lacks the file's name: %v", err)
			}
			return
		}
		var first, second bytes.Buffer
		if err := WriteTree(&first, betting, flopCards); err != nil {
			t.Fatal(err)
		}
		if betting, err = ReadTree(bytes.NewReader(first.Bytes()), "written"); err != nil {
			t.Fatal(err)
		}
		if err := WriteTree(&second, betting, flopCards); err != nil || first.String() != second.String() {
			t.Fatalf("wrote %s, and then %s: %v", &first, &second, err)
		}
	})
}

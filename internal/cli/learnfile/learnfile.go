// Package learnfile reads the games of "metanash learn": .nfg files, and the
// JSON forms that docs/learn.md describes. A game that it returns is valid.
package learnfile

import (
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/ratio"
	"github.com/metanash/metanash/meta/stackelberg"
	"github.com/metanash/metanash/meta/vi"
)

// File is a game with what its file says about it.
type File[Game any] struct {
	Game    Game
	Labels  [][]string // the names of each player's actions, where the file has them
	Numbers int        // about how many the game holds
}

// Normal reads a .nfg file. Errors begin with name.
func Normal(r io.Reader, name string) (File[normal.Game], error) {
	table, err := gambit.ReadNFG(r, name)
	if err != nil {
		return File[normal.Game]{}, err
	}
	game := normal.Game{Payoffs: table.Payoffs}
	for _, names := range table.Strategies {
		game.Actions = append(game.Actions, len(names))
	}
	if err := game.Validate(); err != nil {
		return File[normal.Game]{}, fmt.Errorf("%s: %w", name, err)
	}
	return File[normal.Game]{Game: game, Labels: table.Strategies, Numbers: len(game.Payoffs)}, nil
}

// Ratio reads a ratio game. Errors begin with name.
func Ratio(r io.Reader, name string) (file File[ratio.Game], err error) {
	var form struct {
		header
		Reward [][]float64 `json:"reward"`
		Stop   [][]float64 `json:"stop"`
	}
	d, err := decode(r, name, &form)
	if err != nil {
		return file, err
	}
	if file.Game.Reward, err = d.matrix("reward", form.Reward); err != nil {
		return file, err
	}
	if file.Game.Stop, err = d.matrix("stop", form.Stop); err != nil {
		return file, err
	}
	file.Numbers = 2 * len(form.Stop) * len(form.Stop[0])
	return file, d.named(file.Game.Validate())
}

// Affine reads the variational inequality of an affine operator. Errors begin with name.
func Affine(r io.Reader, name string) (file File[vi.Problem], err error) {
	var form struct {
		header
		Matrix    [][]float64 `json:"matrix"`
		Offset    []float64   `json:"offset"`
		Simplices []float64   `json:"simplices"`
		Lower     []float64   `json:"lower"`
		Upper     []float64   `json:"upper"`
		Rho       *float64    `json:"rho"`
	}
	d, err := decode(r, name, &form)
	if err != nil {
		return file, err
	}
	matrix, err := d.matrix("matrix", form.Matrix)
	if err != nil {
		return file, err
	}
	if form.Offset == nil {
		form.Offset = make([]float64, len(form.Matrix))
	}
	var domain vi.Domain = vi.Space(len(form.Matrix))
	switch boxed := form.Lower != nil || form.Upper != nil; {
	case boxed && form.Simplices != nil:
		return file, d.errorIn("simplices", `cannot be given with "lower" or "upper"`)
	case boxed:
		domain = vi.Box{Lower: form.Lower, Upper: form.Upper}
	case form.Simplices != nil:
		if domain, err = d.simplices(form.Simplices); err != nil {
			return file, err
		}
	}
	if file.Game, err = vi.Affine(matrix, form.Offset, domain); err != nil {
		return file, d.named(err)
	}
	if rule, ok := file.Game.Rule.(vi.Lipschitz); ok && form.Rho != nil {
		file.Game.Rule = vi.WeakMVI{L: rule.L, Rho: *form.Rho}
	}
	file.Numbers = len(form.Matrix) * len(form.Matrix)
	return file, d.named(file.Game.Validate())
}

// simplices takes sizes written as 3.0, as numeric tools write them.
func (d *document) simplices(sizes []float64) (vi.Simplices, error) {
	var domain vi.Simplices
	for _, size := range sizes {
		if size != math.Trunc(size) || size < 1 || size > maxTokens {
			return nil, d.errorIn("simplices", "has %v, which is not the size of a simplex", size)
		}
		domain = append(domain, int(size))
	}
	return domain, nil
}

type payoffsForm struct {
	Covered   []float64 `json:"covered"`
	Uncovered []float64 `json:"uncovered"`
}

// Security reads a security game. Errors begin with name.
func Security(r io.Reader, name string) (file File[stackelberg.Game], err error) {
	var form struct {
		header
		Targets   []string     `json:"targets"`
		Defender  *payoffsForm `json:"defender"`
		Attackers []struct {
			Name string `json:"name"`
			payoffsForm
		} `json:"attackers"`
		Attacks []string `json:"attacks"`
	}
	d, err := decode(r, name, &form)
	if err != nil {
		return file, err
	}
	if form.Defender == nil {
		return file, d.errorIn("defender", "is missing")
	}
	if form.Targets != nil && len(form.Targets) != len(form.Defender.Covered) {
		return file, d.errorIn("targets", "has %d names, but the defender has %d covered payoffs",
			len(form.Targets), len(form.Defender.Covered))
	}
	game := stackelberg.Game{Defender: stackelberg.Payoffs(*form.Defender)}
	types := map[string]int{}
	for j, attacker := range form.Attackers {
		if _, taken := types[attacker.Name]; taken || attacker.Name == "" {
			return file, d.errorIn("attackers", `must each have a "name" of their own, but number %d has %q`, j+1, attacker.Name)
		}
		types[attacker.Name] = j
		game.Attackers = append(game.Attackers, stackelberg.Payoffs(attacker.payoffsForm))
	}
	for i, attack := range form.Attacks {
		j, known := types[attack]
		if !known {
			return file, d.errorIn("attacks", "has %q at number %d, but no attacker has that name", attack, i+1)
		}
		game.Attacks = append(game.Attacks, j)
	}
	if form.Attacks == nil {
		game.Attacks = inTurn(len(types))
	}
	file = File[stackelberg.Game]{Game: game, Labels: [][]string{form.Targets}, Numbers: len(game.Attacks)}
	return file, d.named(game.Validate())
}

// inTurn lets every type attack equally often, for 1,000 rounds or just over.
func inTurn(types int) []int {
	var attacks []int
	for types > 0 && len(attacks) < 1000 {
		for j := range types {
			attacks = append(attacks, j)
		}
	}
	return attacks
}

func (d *document) matrix(key string, rows [][]float64) (*mat.Dense, error) {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return nil, d.errorIn(key, "is missing or empty; it must be a list of rows of numbers")
	}
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return nil, d.errorIn(key, "has %d numbers in row %d but %d in row 1", len(row), i+1, len(rows[0]))
		}
	}
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...)), nil
}

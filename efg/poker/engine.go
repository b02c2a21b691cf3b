package poker

import "github.com/metanash/metanash/internal/text/enum"

// An Engine is a way to multiply by the payoff matrix. All give the same game.
type Engine int

// The engines.
const (
	Kron  Engine = iota // "kron": matrix-free, and linear in the hands
	KronA               // "kron-a": a sparse matrix plus a thin product
	CSR                 // "csr": the full matrix
)

var engineNames = enum.Names[Engine]{Kron: "kron", KronA: "kron-a", CSR: "csr"}

// ParseEngine returns the engine with the given name.
func ParseEngine(name string) (Engine, error) { return engineNames.Parse("engine", name) }

// String returns the name that ParseEngine reads.
func (e Engine) String() string { return engineNames.Of(e) }

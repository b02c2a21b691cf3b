package ogd_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/ogd"
	"github.com/metanash/metanash/project"
)

func gameOfSpot(t testing.TB, spot *poker.Spot, bets string, stack int64) *efg.Game {
	t.Helper()
	betting, err := poker.NewBetting(bets, "a")
	if err != nil {
		t.Fatal(err)
	}
	family, err := poker.NewFamily(spot, betting)
	if err != nil {
		t.Fatal(err)
	}
	tree, err := family.Tree(stack)
	if err != nil {
		t.Fatal(err)
	}
	game, err := tree.Game(poker.Kron)
	if err != nil {
		t.Fatal(err)
	}
	return game
}

// narrowRiver has unequal lane weights, two blocks a player, and padding.
func narrowRiver(t testing.TB) *efg.Game {
	board, boardErr := poker.ParseBoard("JsKs5cQs7d")
	first, firstErr := poker.ParseRange("AA,99:0.3,ATs:0.7,43s")
	second, secondErr := poker.ParseRange("TT:0.5,AKo,65s:0.2")
	if err := errors.Join(boardErr, firstErr, secondErr); err != nil {
		t.Fatal(err)
	}
	return gameOfSpot(t, &poker.Spot{Board: board, Pot: 10, Ranges: [2]poker.Range{first, second}}, "50%", 30)
}

// wideRiver is large enough for a second thread.
func wideRiver(t testing.TB) *efg.Game {
	spot, err := poker.Builtin("river")
	if err != nil {
		t.Fatal(err)
	}
	return gametest.Poker(t, spot, 200_000)
}

func kuhnPoker(t testing.TB) *efg.Game {
	kuhn, err := rules.Builtin("kuhn")
	if err != nil {
		t.Fatal(err)
	}
	game, err := kuhn.Build(context.Background())
	if err != nil {
		t.Fatal(err)
	}
	return game.Game
}

// perEntry spreads value(sequence, lane) over a vector.
func perEntry(p efg.Player, value func(sequence, lane int) float64) []float64 {
	v := make([]float64, p.Tree.Len())
	for lane := range p.Tree.Lanes() {
		for s := range p.Tree.Sequences() {
			v[p.Tree.Index(s, lane)] = value(s, lane)
		}
	}
	return v
}

func densePayoffs(g *efg.Game) *mat.Dense {
	rows, columns := g.Players[0].Tree.Len(), g.Players[1].Tree.Len()
	a, weights := mat.NewDense(rows, columns, nil), perEntry(g.Players[0], func(_, lane int) float64 { return g.Players[0].Weights[lane] })
	for j := range columns {
		unit, column := make([]float64, columns), make([]float64, rows)
		unit[j] = 1
		g.Payoff.Mul64(0, column, unit, pool.Serial)
		floats.Mul(column, weights)
		a.SetCol(j, column)
	}
	return a
}

// A textbook is the paper's formulas as they are printed, on a dense matrix in
// float64, with the exact projection.
type textbook struct {
	ogd.Optimistic
	extraGradient, adaGrad bool

	game *efg.Game
	a    *mat.Dense
}

func (b textbook) gradient(player int, z efg.Profile) []float64 {
	var u mat.VecDense
	if opposing := mat.NewVecDense(len(z[1-player]), z[1-player]); player == 0 {
		u.MulVec(b.a, opposing)
	} else {
		u.MulVec(b.a.T(), opposing)
		u.ScaleVec(-1, &u)
	}
	return u.RawVector().Data
}

// step returns Π_Q(x + Q⁻¹u) for Q = diag(√squares)/η.
func (b textbook) step(player int, x, u, squares []float64) []float64 {
	point, q, next := slices.Clone(x), make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		q[i] = math.Sqrt(squares[i]) / b.Eta
		point[i] += u[i] / q[i]
	}
	if err := project.Exact(b.game.Players[player].Tree, next, project.Objective[float64]{Center: point, Weight: q}); err != nil {
		panic(err)
	}
	return next
}

// firstSquares returns ones, or AdaGrad's δ².
func (b textbook) firstSquares(player int) []float64 {
	p, other := b.game.Players[player], b.game.Players[1-player].Tree
	reach, magnitudes, uniform := make([]float64, other.Sequences()), make([]float64, p.Tree.Sequences()), other.Uniform()
	for s := range reach {
		reach[s] = uniform[other.Index(s, 0)]
	}
	b.game.Payoff.MulBound(player, magnitudes, reach)
	squares := perEntry(p, func(s, lane int) float64 {
		return math.Pow(p.Weights[lane]*max(magnitudes[s], slices.Max(magnitudes)/100)/4, 2)
	})
	for i := range squares {
		if !b.adaGrad || squares[i] == 0 {
			squares[i] = 1
		}
	}
	return squares
}

func squaredDistance(x, y []float64) float64 { return math.Pow(floats.Distance(x, y, 2), 2) }

func (b textbook) run(start efg.Profile, iterations int) (average, last efg.Profile, play efg.Play) {
	x, center, u, total, balance := start, start, efg.Profile{}, 0.0, 0.0
	squares := efg.Profile{b.firstSquares(0), b.firstSquares(1)}
	for p := range 2 {
		average[p] = make([]float64, len(x[p]))
		if u[p] = b.gradient(p, x); b.Prediction == ogd.PredictZero {
			clear(u[p])
		}
	}
	for i := 1; i <= iterations; i++ {
		m, lastU, before := u, u, x
		if b.extraGradient {
			m, before = efg.Profile{b.gradient(0, center), b.gradient(1, center)}, center
		}
		x[0] = b.step(0, center[0], m[0], squares[0])
		if b.Updates == ogd.Alternating {
			m[1] = b.gradient(1, x)
		}
		x[1] = b.step(1, center[1], m[1], squares[1])
		weight, terms := map[ogd.Averaging]float64{ogd.Uniform: 1, ogd.Linear: float64(i), ogd.Quadratic: float64(i * i)}[b.Averaging], 0.0
		for p := range 2 {
			u[p] = b.gradient(p, x)
			center[p] = b.step(p, center[p], u[p], squares[p])
			floats.AddScaled(average[p], weight, x[p])
			terms += b.Eta*squaredDistance(u[p], m[p]) - squaredDistance(x[p], before[p])/(8*b.Eta)
			for j := 0; j < len(u[p]) && b.adaGrad; j++ {
				squares[p][j] += math.Pow(u[p][j]-lastU[p][j], 2)
			}
		}
		total += weight
		play.Payoff += weight * floats.Dot(x[0], u[0])
		if i > 1 || b.Prediction == ogd.PredictStart {
			balance += terms
		}
		if b.Rate == ogd.Doubling && balance > 0 {
			b.Eta, balance = b.Eta/2, 0
		}
	}
	floats.Scale(1/total, average[0])
	floats.Scale(1/total, average[1])
	if last = x; b.extraGradient {
		last = center
	}
	return average, last, efg.Play{Payoff: play.Payoff / total, Eta: b.Eta}
}

func (b textbook) method() efg.Method {
	switch {
	case b.extraGradient:
		return ogd.ExtraGradient{Eta: b.Eta, Rate: b.Rate, Updates: b.Updates, Averaging: b.Averaging}
	case b.adaGrad:
		return ogd.AdaGrad{Eta: b.Eta, Updates: b.Updates, Averaging: b.Averaging, Prediction: b.Prediction}
	}
	return b.Optimistic
}

// everyVariant lists each combination of options, with the rates for a norm.
func everyVariant(norm float64) (variants []textbook) {
	for _, updates := range []ogd.Updates{ogd.Simultaneous, ogd.Alternating} {
		for _, averaging := range []ogd.Averaging{ogd.Uniform, ogd.Linear, ogd.Quadratic, ogd.LastIterate} {
			for _, prediction := range []ogd.Prediction{ogd.PredictStart, ogd.PredictZero} {
				fixed := ogd.Optimistic{Eta: 0.4 / norm, Updates: updates, Averaging: averaging, Prediction: prediction}
				doubling, unitless := fixed, fixed
				doubling.Eta, doubling.Rate, unitless.Eta = 40/norm, ogd.Doubling, 0.1
				variants = append(variants, textbook{Optimistic: fixed}, textbook{Optimistic: doubling}, textbook{Optimistic: unitless, adaGrad: true})
				if prediction == ogd.PredictStart {
					variants = append(variants, textbook{Optimistic: fixed, extraGradient: true}, textbook{Optimistic: doubling, extraGradient: true})
				}
			}
		}
	}
	return variants
}

func spectralNorm(t *testing.T, a *mat.Dense) float64 {
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDNone) {
		t.Fatal("no singular values")
	}
	return svd.Values(nil)[0]
}

func TestVariantsFollowThePapersFormulas(t *testing.T) {
	const iterations = 25
	for name, game := range map[string]*efg.Game{"river": narrowRiver(t), "kuhn": kuhnPoker(t)} {
		a := densePayoffs(game)
		var start efg.Profile
		for p, player := range game.Players {
			start[p], _ = player.Tree.Realize(perEntry(player, func(s, lane int) float64 { return float64(1 + (7*s+3*lane)%5) }))
		}
		halvings := 0
		for _, b := range everyVariant(spectralNorm(t, a)) {
			b.game, b.a = game, a
			average, last, play := b.run(start, iterations)
			if play.Eta < b.Eta {
				halvings++
			}
			for _, level := range isa.Levels() {
				for precise, tolerance := range map[bool]float64{true: 1e-10, false: 1e-3} {
					game.Precise = precise
					restore := isa.Force(level)
					got, err := b.method().Solve(t.Context(), game, efg.Settings{Iterations: iterations, Start: efg.Start{Strategy: start}})
					restore()
					if err != nil {
						t.Fatal(err)
					}
					near := func(a, b efg.Profile) bool {
						return floats.EqualApprox(a[0], b[0], tolerance) && floats.EqualApprox(a[1], b[1], tolerance)
					}
					ok := got.Last[0] == nil && got.Play == nil && near(got.Strategy, last)
					if b.Averaging != ogd.LastIterate {
						ok = near(got.Strategy, average) && near(got.Last, last) && got.Play.Eta == play.Eta && math.Abs(got.Play.Payoff-play.Payoff) < tolerance
					}
					if !ok {
						t.Errorf("%s, %v, precise %v: %#v departs from the formulas: %+v, want %+v", name, level, precise, b.method(), got.Play, play)
					}
				}
			}
		}
		if halvings == 0 {
			t.Errorf("%s: the doubling trick never acted", name)
		}
	}
}

func TestNormAndTheDefaultRate(t *testing.T) {
	for name, game := range map[string]*efg.Game{"river": narrowRiver(t), "kuhn": kuhnPoker(t)} {
		want := spectralNorm(t, densePayoffs(game))
		norm, err := ogd.Norm(t.Context(), game)
		if err != nil || norm < want || norm > 1.0101*want {
			t.Errorf("%s: the norm is %v, %v; gonum's SVD gives %v", name, norm, err, want)
		}
		for _, method := range []efg.Method{ogd.Optimistic{}, ogd.ExtraGradient{}} {
			if got, err := method.Solve(t.Context(), game, efg.Settings{Iterations: 1}); err != nil || got.Play.Eta != 0.25/norm {
				t.Errorf("%s: %T played %+v, %v; want η = %v", name, method, got.Play, err, 0.25/norm)
			}
		}
		// It halves only a rate above 1/(√8·‖A‖), even long after it has converged.
		got, err := ogd.Optimistic{Eta: 1e6, Rate: ogd.Doubling}.Solve(t.Context(), game, efg.Settings{Iterations: 5000})
		if scaled := got.Play.Eta * want; err != nil || scaled < 1/math.Sqrt(32) || scaled > 4 {
			t.Errorf("%s: the doubling trick ends at η·‖A‖ = %v, %v", name, scaled, err)
		}
	}
}

var gradientMethods = []efg.Method{
	ogd.Optimistic{}, ogd.Optimistic{Rate: ogd.Doubling, Updates: ogd.Alternating, Averaging: ogd.Linear},
	ogd.ExtraGradient{Averaging: ogd.Quadratic}, ogd.AdaGrad{}, ogd.AdaGrad{Averaging: ogd.LastIterate, Updates: ogd.Alternating},
}

func TestVariantsFindKuhnsValue(t *testing.T) {
	game := kuhnPoker(t)
	for _, method := range gradientMethods {
		got, err := method.Solve(t.Context(), game, efg.Settings{Target: 1e-4})
		if err != nil || !got.Converged || got.Lower > -1./18 || got.Upper < -1./18 {
			t.Errorf("%#v: %+v, converged %v, %v; Kuhn poker is worth -1/18", method, got.Bracket, got.Converged, err)
		}
	}
}

func TestVariantsGoOnInFloat64(t *testing.T) {
	game := kuhnPoker(t)
	game.Precise = false
	for _, method := range []efg.Method{
		ogd.Optimistic{Averaging: ogd.LastIterate}, ogd.ExtraGradient{Averaging: ogd.LastIterate, Rate: ogd.Doubling},
		ogd.AdaGrad{Averaging: ogd.LastIterate}, ogd.Optimistic{Averaging: ogd.Quadratic},
	} {
		if got, err := method.Solve(t.Context(), game, efg.Settings{Target: 1e-10, Iterations: 1e6}); err != nil || !got.Converged {
			t.Errorf("%#v stopped at a gap of %g after %d iterations: %v", method, got.Gap(), got.Iterations, err)
		}
	}
}

func TestVariantsIgnoreTheThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("solves large games")
	}
	game := wideRiver(t)
	for _, method := range gradientMethods {
		one, oneErr := method.Solve(t.Context(), game, efg.Settings{Iterations: 30, Threads: 1})
		two, twoErr := method.Solve(t.Context(), game, efg.Settings{Iterations: 30, Threads: 2})
		if err := errors.Join(oneErr, twoErr); err != nil || !reflect.DeepEqual(one, two) {
			t.Errorf("%#v: %+v on one thread, %+v on two: %v", method, one.Bracket, two.Bracket, err)
		}
	}
}

func TestVariantsRefuseBadOptions(t *testing.T) {
	game := kuhnPoker(t)
	for _, method := range []efg.Method{
		ogd.Optimistic{Eta: -1}, ogd.ExtraGradient{Eta: math.NaN()}, ogd.AdaGrad{Eta: math.Inf(1)},
		ogd.Optimistic{Eta: 1e308}, ogd.Optimistic{Rate: 2}, ogd.Optimistic{Updates: -1}, ogd.Optimistic{Averaging: 4}, ogd.AdaGrad{Prediction: 2},
	} {
		if _, err := method.Solve(t.Context(), game, efg.Settings{Iterations: 1}); err == nil {
			t.Errorf("%#v was accepted", method)
		}
	}
	if _, err := (ogd.Optimistic{}).Solve(t.Context(), nil, efg.Settings{Iterations: 1}); err == nil {
		t.Error("a nil game was accepted")
	}
}

func TestAnyRateGivesAProvenBracket(t *testing.T) {
	game := narrowRiver(t)
	exact, err := ogd.Adaptive{}.Solve(t.Context(), game, efg.Settings{Target: 1e-5})
	if err != nil {
		t.Fatal(err)
	}
	for _, eta := range []float64{1e-300, 1e3, 1e25} {
		for _, method := range []efg.Method{ogd.Optimistic{Eta: eta}, ogd.Optimistic{Eta: eta, Rate: ogd.Doubling}, ogd.AdaGrad{Eta: eta}} {
			if got, err := method.Solve(t.Context(), game, efg.Settings{Iterations: 20}); err != nil || !(got.Lower <= exact.Upper && got.Upper >= exact.Lower) {
				t.Errorf("%#v: %+v, %v; want it to overlap %+v", method, got.Bracket, err, exact.Bracket)
			}
		}
	}
}

func BenchmarkVariantIteration(b *testing.B) {
	game := wideRiver(b)
	for _, method := range []efg.Method{ogd.Optimistic{Eta: 0.01}, ogd.ExtraGradient{Eta: 0.01}, ogd.AdaGrad{}} {
		b.Run(fmt.Sprintf("%T", method), func(b *testing.B) {
			if _, err := method.Solve(b.Context(), game, efg.Settings{Iterations: b.N, Threads: 1}); err != nil {
				b.Fatal(err)
			}
		})
	}
}

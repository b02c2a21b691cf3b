package meta

import (
	"os"
	"slices"
	"strconv"

	"github.com/metanash/metanash/efg"
)

func knob(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("K_"+name), 64); err == nil {
		return v
	}
	return def
}

var trendDepth = int(knob("depth", 2))
var kTheta = knob("theta", 0)

func trend(recent []memory, game *efg.Game, position float64) []float64 {
	n := 1
	for n < len(recent) && slices.Equal(recent[n].game.Players[0].Keys, recent[0].game.Players[0].Keys) {
		n++
	}
	if n < 2 || kTheta == 0 || recent[0].position == recent[n-1].position {
		return []float64{1}
	}
	t := kTheta * (position - recent[0].position) / (recent[0].position - recent[n-1].position)
	f := make([]float64, n)
	f[0], f[n-1] = 1+t, -t
	return f
}

package cli

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// METANASH_ARM64 names a build of the command for linux/arm64.
func TestArm64UnderQemu(t *testing.T) {
	program := os.Getenv("METANASH_ARM64")
	if program == "" {
		t.Skip("set METANASH_ARM64 to a build for arm64, and install qemu-aarch64")
	}
	const flop = "--board Jh7h2h --pot 100 --stack 150 --oop AA,KQs,65s --ip JJ,AJs,T9s --bets 60% --raises a"
	for _, c := range []struct {
		game, target, level, kernel string
		value                       float64 // NaN for that which this machine finds
	}{
		{"leduc", "1e-6", "", "neon", -0.085606424078}, // HiGHS, on the game's LP
		{"kuhn", "1e-6", "generic", "generic", -1.0 / 18},
		// The closed form of a river with nuts and air against a bluff-catcher.
		{"--board Ks9s5h2d2c --pot 100 --stack 100 --oop AdAc,7h6h --ip KhQh --bets oop=a --bets ip=none", "0.001%", "", "neon", 25},
		{"river", "0.1%", "", "neon", math.NaN()},
		{flop, "0.3%", "", "neon", math.NaN()},
	} {
		saved, args := filepath.Join(t.TempDir(), "arm.mns"), strings.Fields("solve --json --target "+c.target+" "+c.game)
		qemu := exec.CommandContext(t.Context(), "qemu-aarch64", append(append([]string{program}, args...), "--out", saved)...)
		qemu.Env = append(os.Environ(), "METANASH_KERNEL="+c.level)
		output, err := qemu.Output()
		if err != nil {
			t.Fatalf("%s: %v", c.game, err)
		}
		got, lower, upper := results(t, string(output))[0], c.value, c.value
		if math.IsNaN(c.value) {
			stdout, _ := metanash(t, 0, append(args, "--target", "0.02%")...)
			lower, upper = *results(t, stdout)[0].Lower, *results(t, stdout)[0].Upper
		}
		if got.Kernel != c.kernel || *got.Lower > upper || *got.Upper < lower {
			t.Errorf("%s: %s gives %g to %g, want %s and %g to %g", c.game, got.Kernel, *got.Lower, *got.Upper, c.kernel, lower, upper)
		}
		stdout, _ := metanash(t, 0, "eval", saved, "--json")
		if here := results(t, stdout)[0].Exploitability; math.Abs(float64(here-got.Exploitability)) > 1e-8 {
			t.Errorf("%s: the exploitability is %g here, and was %g there", c.game, here, got.Exploitability)
		}
	}
}

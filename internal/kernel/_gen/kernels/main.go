// Command kernels generates the assembly of the package that its flag -pkg names: vec, street
// or spmv. Each kernel is written once, against a machine.Machine, and emitted in float32 and
// float64. The name of -out says for which architecture. The Go twin of each kernel says what
// it computes.
package main

import (
	"flag"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/kernel/_gen/machine"
	"github.com/metanash/metanash/internal/kernel/_gen/machine/amd64"
	"github.com/metanash/metanash/internal/kernel/_gen/machine/arm64"
)

// cpu is the machine that is being written for.
var cpu machine.Machine

func main() {
	flag.Parse()
	avoFlag := func(name string) string { return flag.Lookup(name).Value.String() }
	pkg := avoFlag("pkg")
	if out := avoFlag("out"); strings.HasSuffix(out, "_arm64.s") {
		cpu = arm64.New(pkg, out, avoFlag("stubs"))
	} else {
		cpu = amd64.New()
	}
	kernels := map[string]func(target){
		"vec": target.vecKernels, "street": target.streetKernels, "spmv": target.sparseKernels,
	}[pkg]
	for _, bytes := range cpu.Widths() {
		kernels(target{bytes, 4})
		kernels(target{bytes, 8})
	}
	cpu.Write()
	writeDispatch(pkg, avoFlag("stubs"))
}

// vecKernels emits the kernels of package vec for one target.
func (t target) vecKernels() {
	t.dispatch(t.fieldFor("Lanes"), strconv.Itoa(t.lanes()))
	t.dispatch(t.fieldFor("Columns"), strconv.Itoa(t.lanes()))
	t.proxUp()
	t.proxDown()
	t.bestResponse()
	t.realize()
	t.regret()
	t.weigh()
	t.movement()
	t.rescale()
	t.combine()
	t.reflect()
	t.hypot()
	t.terms()
	t.gather()
	t.rankSums()
	t.mix()
	t.scatter()
	if t.single() {
		t.widen()
		t.narrow()
	}
}

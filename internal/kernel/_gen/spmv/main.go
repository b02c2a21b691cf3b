// Command spmv generates the amd64 kernels of package sparse/internal/spmv.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!noasm")
	for _, p := range []precision{single, double} {
		for _, s := range []instructionSet{avx2, avx512} {
			dotRuns(p, s)
			axpyRuns(p, s)
		}
		dotSlabs(p)
	}
	Generate()
}

type instruction = func(...Op)

// A precision is the instructions for one element type.
type precision struct {
	name                    string
	size                    int
	add, mul, fma           instruction // packed
	broadcast               instruction
	moveOne, addOne, mulOne instruction // scalar
}

var single = precision{
	name: "32", size: 4,
	add: VADDPS, mul: VMULPS, fma: VFMADD231PS, broadcast: VBROADCASTSS,
	moveOne: VMOVSS, addOne: VADDSS, mulOne: VMULSS,
}

var double = precision{
	name: "64", size: 8,
	add: VADDPD, mul: VMULPD, fma: VFMADD231PD, broadcast: VBROADCASTSD,
	moveOne: VMOVSD, addOne: VADDSD, mulOne: VMULSD,
}

// An instructionSet is a width of vector.
type instructionSet struct {
	name   string
	bytes  int
	vector func() reg.VecVirtual
}

var (
	avx2   = instructionSet{"AVX2", 32, YMM}
	avx512 = instructionSet{"AVX512", 64, ZMM}
)

// element addresses base[index].
func (p precision) element(base, index reg.Register) Mem {
	return Mem{Base: base, Index: index, Scale: uint8(p.size)}
}

// loadAlpha loads the parameter alpha, which is a float64 in every kernel.
func (p precision) loadAlpha() reg.VecVirtual {
	alpha := XMM()
	address, err := Param("alpha").Resolve()
	if err != nil {
		panic(err)
	}
	VMOVSD(address.Addr, alpha)
	if p.size == single.size {
		VCVTSD2SS(alpha, alpha, alpha)
	}
	return alpha
}

// accumulate adds the first lane of v to memory.
func (p precision) accumulate(v reg.Register, to Mem) {
	sum := XMM()
	p.addOne(to, v, sum)
	p.moveOne(sum, to)
}

func param(name string) reg.Register { return Load(Param(name), GP64()) }

// index loads a uint16.
func index(base reg.Register, offset int) reg.GPVirtual {
	i := GP64()
	MOVWQZX(Mem{Base: base, Disp: offset}, i)
	return i
}

func zeroed(v reg.VecVirtual) reg.VecVirtual {
	VXORPS(v, v, v)
	return v
}

func advance(pointer reg.Register, bytes int) { ADDQ(U32(bytes), pointer) }

// repeat closes a loop that runs count times, at least once.
func repeat(label string, count reg.Register) {
	DECQ(count)
	JNZ(LabelRef(label))
}

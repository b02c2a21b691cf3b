package sparse

import "gonum.org/v1/gonum/mat"

// A direction says whether a product is with the matrix or with its transpose.
type direction int

const (
	plain direction = iota
	transposed
)

// minShared is the least number of nonzeros for which other workers save time.
const minShared = 1 << 16

// Mul computes dst = alpha·m·src. With nil workers it runs on the caller's goroutine.
func (m *Matrix[T]) Mul(dst []T, alpha T, src []T, w Workers) {
	if len(dst) != m.rows || len(src) != m.cols {
		panic(mat.ErrShape)
	}
	m.multiply(operands[T]{direction: plain, dst: dst, alpha: alpha, src: src}, w)
}

// MulTrans computes dst = alpha·mᵀ·src. With nil workers it runs on the caller's goroutine.
func (m *Matrix[T]) MulTrans(dst []T, alpha T, src []T, w Workers) {
	if len(dst) != m.cols || len(src) != m.rows {
		panic(mat.ErrShape)
	}
	m.multiply(operands[T]{direction: transposed, dst: dst, alpha: alpha, src: src}, w)
}

type operands[T Float] struct {
	direction direction
	dst       []T
	alpha     T
	src       []T
}

// A product is a multiplication in progress. It is reused together with its
// loop bodies, since a closure made for each call would be allocated.
type product[T Float] struct {
	operands[T]
	scattered, dense func(item, worker int)
}

// multiply makes two passes, in each of which an entry of dst belongs to one
// item. The order of every sum is therefore fixed by the matrix alone.
func (m *Matrix[T]) multiply(op operands[T], w Workers) {
	scattered, dense := len(m.scattered[op.direction]), len(m.dense.groups[op.direction])
	if w == nil || w.Count() == 1 || m.nonzeros < minShared {
		for band := range scattered {
			m.scattered[op.direction][band].mul(&op)
		}
		for group := range dense {
			m.dense.mulAdd(group, &op)
		}
		return
	}
	p := m.products.Get()
	if p.dense == nil {
		p.scattered = func(band, _ int) { m.scattered[p.direction][band].mul(&p.operands) }
		p.dense = func(group, _ int) { m.dense.mulAdd(group, &p.operands) }
	}
	p.operands = op
	w.Run(scattered, p.scattered)
	if dense > 0 {
		w.Run(dense, p.dense)
	}
	p.operands = operands[T]{}
	m.products.Put(p)
}

package sparse_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/sparse"
)

func Example() {
	m, err := sparse.New[float64](2, 3, []sparse.Entry{
		{Row: 0, Col: 0, Value: 1},
		{Row: 0, Col: 2, Value: 2},
		{Row: 1, Col: 1, Value: 3},
	})
	if err != nil {
		log.Fatal(err)
	}
	y, x := make([]float64, 2), make([]float64, 3)
	m.Mul(y, 1, []float64{1, 10, 100}, nil)
	m.MulTrans(x, -1, y, nil)
	fmt.Println(y, x)
	fmt.Println(mat.Formatted(m))
	// Output:
	// [201 30] [-201 -90 -402]
	// ⎡1  0  2⎤
	// ⎣0  3  0⎦
}

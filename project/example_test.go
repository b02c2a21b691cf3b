package project_test

import (
	"fmt"
	"log"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/project"
)

// A treeplex with one decision is a simplex. Entry 0 is the empty sequence.
func ExampleProjector() {
	simplex, err := efg.NewTreeplex([]efg.Decision{{Parent: 0, First: 1, Actions: 3}}, 1)
	if err != nil {
		log.Fatal(err)
	}
	projector := project.New[float64](simplex, nil)
	x := make([]float64, simplex.Len())
	if err := projector.Project(x, project.Objective[float64]{Center: []float64{1, 0.9, 0.5, -0.3}}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", x)
	// Output: [1.00 0.70 0.30 0.00]
}

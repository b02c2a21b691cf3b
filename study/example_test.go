package study_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/metanash/metanash/study"
)

// Aces and queens face kings. A bet b into a pot p is worth (p/2)·b/(p+b) to the first player.
func ExampleSolve() {
	spec := study.Spec{Board: "2c2d2h3c3d", OOP: "AA,QQ", IP: "KK", Pot: "100", Stack: "300", Bets: []string{"a"}}
	solution, err := study.Solve(context.Background(), spec, study.Options{Target: "0.001%"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the value is from %.1f to %.1f\n", *solution.Lower, *solution.Upper)
	// Output: the value is from 37.5 to 37.5
}

// A raked turn at three stacks, into a folder that the commands can read.
func ExampleSweep() {
	folder, _ := os.MkdirTemp("", "raked")
	defer os.RemoveAll(folder)
	spec := study.Spec{Board: "2c2d2h3c", OOP: "AA,QQ", IP: "KK", Pot: "100", Bets: []string{"a"}, Rake: "5%"}
	family := study.Family{Stacks: "100:300:100"}
	outcome, err := study.Sweep(context.Background(), spec, family, study.Options{Target: "0.001%", Out: folder})
	if err != nil {
		log.Fatal(err)
	}
	for _, task := range outcome.Tasks {
		fmt.Printf("stack %v: %.0f to oop and %.0f to ip\n", task.Stack, task.Value, task.ValueIP)
	}
	// Output:
	// stack 100: 19 to oop and -27 to ip
	// stack 200: 26 to oop and -37 to ip
	// stack 300: 29 to oop and -41 to ip
}

// The file is from "metanash solve --board 2c2d2h3c3d --oop AA,QQ --ip KK --pot 100 --stack 100 --bets a".
func ExampleOpen() {
	solution, err := study.Open("testdata/river.mns")
	if err != nil {
		log.Fatal(err)
	}
	line, err := solution.At(context.Background(), study.Query{Line: "bet100"})
	if err != nil {
		log.Fatal(err)
	}
	for _, action := range line.Decisions[0].Actions {
		fmt.Printf("%s takes %s %.0f%% of the time\n", line.Player, action.Action, 100*action.Frequency)
	}
	// Output:
	// ip takes f 50% of the time
	// ip takes c 50% of the time
}

// The command solved two of these four stacks before it stopped. The same sweep from Go solves the rest.
func ExampleSweep_resume() {
	folder, _ := os.MkdirTemp("", "begun")
	defer os.RemoveAll(folder)
	if err := os.CopyFS(folder, os.DirFS("testdata/begun")); err != nil {
		log.Fatal(err)
	}
	spec := study.Spec{Board: "2c2d2h3c3d", OOP: "AA,QQ", IP: "KK", Pot: "100", Bets: []string{"a"}}
	family := study.Family{Stacks: "100:400:100"}
	outcome, err := study.Sweep(context.Background(), spec, family, study.Options{Target: "0.001%", Out: folder})
	if err != nil {
		log.Fatal(err)
	}
	for _, task := range outcome.Tasks {
		fmt.Printf("%v: %.1f, saved: %v; ", task.Stack, task.Value, task.WasSaved)
	}
	// Output: 100: 25.0, saved: true; 200: 33.3, saved: true; 300: 37.5, saved: false; 400: 40.0, saved: false;
}

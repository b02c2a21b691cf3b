package main

import (
	"fmt"
	"log"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

var processors = []string{"neoverse-n1", "apple-m1"}

func printCycles(loops []block) {
	if _, err := exec.LookPath("llvm-mca"); err != nil {
		return
	}
	fmt.Printf("\n| kernel | instructions in its hottest loop | cycles, %s |\n", strings.Join(processors, " | cycles, "))
	fmt.Println("|---|--:|--:|--:|")
	for _, b := range loops {
		fmt.Printf("| `%s` | %d |", b.function, len(b.code))
		for _, processor := range processors {
			fmt.Printf(" %.0f |", cycles(b, processor))
		}
		fmt.Println()
	}
}

// cycles returns the cycles of one pass, with all data in the first cache. It leaves out the jump.
func cycles(b block, processor string) float64 {
	const passes = 100
	mca := exec.Command("llvm-mca", "-mtriple=aarch64", "-mcpu="+processor, fmt.Sprint("-iterations=", passes))
	mca.Stdin = strings.NewReader(strings.Join(b.code[:len(b.code)-1], "\n"))
	report, err := mca.CombinedOutput()
	found := regexp.MustCompile(`Total Cycles: +(\d+)`).FindSubmatch(report)
	if err != nil || found == nil {
		log.Fatalf("llvm-mca on %s: %v\n%s", b.function, err, report)
	}
	all, _ := strconv.ParseFloat(string(found[1]), 64)
	return all / passes
}

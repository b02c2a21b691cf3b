package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed plugin/count.c
var pluginSource string

// A block is straight code that ends with a jump.
type block struct {
	function string
	code     []string
	runs     float64
}

func (b block) executed() float64 { return b.runs * float64(len(b.code)) }

// An emulator runs the program under the plugin.
type emulator struct{ program, plugin string }

func newEmulator(program, scratch string) (emulator, error) {
	e := emulator{program, filepath.Join(scratch, "count.so")}
	compiler := exec.Command("cc", "-O2", "-shared", "-fPIC", "-x", "c", "-o", e.plugin, "-")
	compiler.Stdin = strings.NewReader(pluginSource)
	compiler.Stderr = os.Stderr
	return e, compiler.Run()
}

func (e emulator) trace(kernel string, args []string) (map[uint64]block, error) {
	var log bytes.Buffer
	qemu := exec.Command("qemu-aarch64", append([]string{"-plugin", e.plugin, e.program}, args...)...)
	qemu.Env = append(os.Environ(), "METANASH_KERNEL="+kernel, "GOGC=off", "GOMAXPROCS=1")
	qemu.Stderr = &log
	if err := qemu.Run(); err != nil {
		return nil, fmt.Errorf("%w: %.300s", err, &log)
	}
	return readBlocks(log.String())
}

// readBlocks reads the plugin's lines. A block that qemu translated again has several.
func readBlocks(log string) (map[uint64]block, error) {
	blocks := map[uint64]block{}
	for line := range strings.Lines(log) {
		if fields := strings.Split(line, "|"); fields[0] == "block" && len(fields) > 5 {
			address, addressErr := strconv.ParseUint(fields[1], 10, 64)
			runs, runsErr := strconv.ParseFloat(fields[2], 64)
			if err := errors.Join(addressErr, runsErr); err != nil {
				return nil, err
			}
			function := strings.TrimSuffix(path.Base(fields[3]), ".abi0")
			blocks[address] = block{function: function, code: fields[4 : len(fields)-1], runs: runs + blocks[address].runs}
		}
	}
	if len(blocks) == 0 {
		return nil, errors.New("qemu counted nothing")
	}
	return blocks, nil
}

// Metanash solves two-player zero-sum games, singly or in families. Run
// "metanash --help" for its commands.
package main

import (
	"os"

	"github.com/metanash/metanash/internal/cli"
)

// version is set in releases, by -ldflags "-X main.version=v1.2.3".
var version string

func main() { os.Exit(cli.Main(version)) }

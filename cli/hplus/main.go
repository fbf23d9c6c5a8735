// Hplus computes and proves class numbers of abelian fields. Run "hplus help" for its commands.
package main

import (
	"os"

	"hplus/cli/internal/command"
)

func main() { os.Exit(command.Run(os.Args[1:])) }

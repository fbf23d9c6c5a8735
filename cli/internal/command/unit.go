package command

import (
	"github.com/spf13/pflag"

	"hplus/cli/internal/conductors"
	"hplus/cli/internal/render"
	"hplus/compute"
)

func unitCommand() command {
	return command{
		name: "unit", arguments: "N",
		summary: "the pair (g,h) that defines η, with P and GCD(P), factored",
		about: `For N = pq, the conjugates of the unit η_(g,h) generate a group H of index P·h⁺ in the units.
GCD(P) is taken over all pairs (g,h). No catalogue is needed.`,
		examples: []example{
			{"unit 469", "the pair with the least odd part of P"},
			{"unit 469 -l 17", "the pair with the least power of 17 in P"},
			{"unit 469 --roots 3,7", "a chosen pair"},
		},
		declare: func(flags *pflag.FlagSet) action {
			var l uint64
			var roots []uint64
			flags.VarP(primeValue(&l), "primes", "l", "choose the pair with the least power of this prime in P")
			declareRoots(flags, &roots)
			return func(s *session, args []string) error {
				conductor, err := conductors.One(args)
				if err != nil {
					return usage(err)
				}
				s.startMeter()
				unit, err := compute.Unit(s.ctx, conductor, l, roots)
				if err != nil {
					return err
				}
				return show(s, unit, render.Unit)
			}
		},
	}
}

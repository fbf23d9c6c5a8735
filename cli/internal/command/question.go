package command

import (
	"github.com/spf13/pflag"

	"hplus/compute"
)

// question is one real field, and how to work on it.
type question struct {
	*naming
	field   compute.Field
	options compute.Options
}

// read takes the field from the arguments and flags, and checks the question.
func (q *question) read(s *session, args []string) (err error) {
	if q.field, err = q.realField(s, args); err != nil {
		return err
	}
	return q.options.Check(q.field)
}

// modulusQuestion is a question at one modulus M.
type modulusQuestion struct {
	question
	l, m, r uint64
}

func declareModulus(flags *pflag.FlagSet, defaultOrders string) *modulusQuestion {
	q := &modulusQuestion{question: question{naming: declareNaming(flags)}}
	flags.VarP(modulusValue(&q.m), "level", "M", "the modulus, a power of the prime l")
	flags.VarP(primeValue(&q.l), "primes", "l", "the prime l, which M implies")
	declareOrders(flags, &q.options, defaultOrders)
	declareUnits(flags, &q.options)
	return q
}

// start checks the question, and only then opens the catalogue.
func (q *modulusQuestion) start(s *session, args []string) (*compute.Engine, error) {
	if err := q.read(s, args); err != nil {
		return nil, err
	}
	switch {
	case q.l != 0 && !isPowerOf(q.l, q.m):
		return nil, usagef("-l %d needs a modulus that is a power of it: give one such as -M %[1]d or -M %[1]d^2", q.l)
	case q.m == 0:
		return nil, usagef("the modulus is missing: give -M with a power of a prime, such as -M 9")
	}
	if err := compute.CheckLevel(q.field, q.m, q.r, q.options); err != nil {
		return nil, err
	}
	return s.startEngine(&q.options)
}

func isPowerOf(l, m uint64) bool {
	for m > l && m%l == 0 {
		m /= l
	}
	return m == l
}

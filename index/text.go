package index

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

const primesHint = "write primes as 3, 3,5,7 or 3..10000"

// ParsePrimes reads primes and inclusive ranges separated by commas, such as "2,5..100".
// It refuses a composite number named alone, a number from 2³¹ on, and a set with no prime.
func ParsePrimes(text string) (Primes, error) {
	if strings.TrimSpace(text) == "" {
		return Primes{}, errors.New("no primes given; " + primesHint)
	}
	var p Primes
	if err := p.UnmarshalText([]byte(text)); err != nil {
		return Primes{}, err
	}
	if p.Empty() {
		return Primes{}, fmt.Errorf("there is no prime in %.60s; %s", p, primesHint)
	}
	return p, nil
}

// UnmarshalText is the inverse of MarshalText. Unlike ParsePrimes, it accepts an empty set.
func (p *Primes) UnmarshalText(text []byte) error {
	var spans []span
	if len(text) > 0 {
		for item := range strings.SplitSeq(string(text), ",") {
			s, err := parseSpan(item)
			if err != nil {
				return err
			}
			spans = append(spans, s)
		}
	}
	*p = join(spans)
	return nil
}

func parseSpan(item string) (span, error) {
	from, to, isRange := strings.Cut(item, "..")
	if !isRange {
		to = from
	}
	var ends [2]uint64
	for i, end := range []string{from, to} {
		n, err := strconv.ParseUint(strings.TrimSpace(end), 10, 31)
		if errors.Is(err, strconv.ErrRange) {
			return span{}, fmt.Errorf("%.40q is too large; primes go up to 2^31 - 1 = %d", end, maxPrime)
		} else if err != nil {
			return span{}, fmt.Errorf("%.40q is neither a prime nor a range; %s", item, primesHint)
		}
		ends[i] = n
	}
	s := span{ends[0], ends[1]}
	switch {
	case s.lo > s.hi:
		return span{}, fmt.Errorf("the range %d..%d runs backwards; write %[2]d..%[1]d", s.lo, s.hi)
	case !isRange && s.empty():
		return span{}, fmt.Errorf("%d is not a prime; %s", s.lo, primesHint)
	}
	return s, nil
}

// String returns the set as ParsePrimes reads it. The zero value gives "".
func (p Primes) String() string {
	items := make([]string, len(p.spans))
	for i, s := range p.spans {
		switch {
		case s == span{2, 3}:
			items[i] = "2,3"
		case s.lo == s.hi && !s.empty():
			items[i] = strconv.FormatUint(s.lo, 10)
		default:
			items[i] = fmt.Sprintf("%d..%d", s.lo, s.hi)
		}
	}
	return strings.Join(items, ",")
}

// MarshalText returns the text of String.
func (p Primes) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

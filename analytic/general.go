package analytic

import (
	"github.com/sojourn/sojourn/model"
)

var equilibriumEntries = []entry{
	{
		Formula: Formula{
			ID: "equilibrium", Title: "The inspection paradox: age, residual and length of a service in progress",
			Statement: "Age and residual both have the density (1-G(x))/E(S), and mean E(S²)/(2 E(S)). The length is G weighted by " +
				"size, with twice that mean.",
			Math: `P(A > u,\, R > v) = \frac{1}{E[S]} \int_{u+v}^{\infty} (1-G(x))\, dx, \qquad P(L \in d\ell) = \frac{\ell\, ` +
				`G(d\ell)}{E[S]}`,
			Source: adanHaviv + "section 2; Rolski, Serfozo and Stoyan (2014), (2.4)",
			Check:  `sojourn run M/E3/1 --load 0.5 "E(age)" "E(length)"`,
		},
		needs: []assumption{fairLook},
		asks:  all(ofService, plain, inPassing),
		solve: among((*Solver).equilibrium),
	},
}

var generalEntries = []entry{
	{
		Formula: Formula{
			ID: "renewal-gaps", Title: "The age, residual and length of the gap between arrivals",
			Statement: "At random times they have the equilibrium laws of the gaps. An arrival sees a whole gap behind it, and none " +
				"ahead.",
			Math:   `P(A > u,\, R > v) = \lambda \int_{u+v}^{\infty} P(Z > x)\, dx`,
			Source: rolski + "the note after Theorem 1",
			Check:  `sojourn run E3/M/3 --load 0.7 "E(gap_age)" "E(gap_length)"`,
		},
		needs: []assumption{renewal},
		asks:  all(of(model.GapAge, model.GapResidual, model.GapLength), plain, inPassing),
		solve: (*Solver).gapAges,
	},
	{
		Formula: Formula{
			ID: "memoryless-residual", Title: "The residual of an exponential service",
			Statement: "The residual is exponential of rate μ, whatever the epoch and the condition, and independent of n and the age.",
			Math:      `P(R > r \mid \text{the past}) = e^{-\mu r}`,
			Source:    adanHaviv + "the example after Theorem 4.1",
			Check:     `sojourn run E3/M/3 --load 0.7 "E(residual | n=2) @arrival"`,
		},
		needs: []assumption{memoryless},
		asks:  of(model.Residual),
		solve: from(func(s *Solver, _ model.Quantity) law {
			return s.exponential(s.mu())
		}),
	},
	{
		Formula: Formula{
			ID: "exponential-work", Title: "The work in service, under exponential service",
			Statement: "residual_total is the sum of min(n, c) exponential residuals.",
			Math:      `E[\mathrm{residual\_total}] = \frac{E[\min(n, c)]}{\mu}`,
			Source:    standard + "the exponential law forgets its age",
			Check:     `sojourn run E3/M/3 --load 0.7 "E(residual_total) @arrival"`,
		},
		needs: []assumption{memoryless, someServers, knownNumber},
		asks:  all(of(model.ResidualTotal), steady, orGivenN),
		solve: from((*Solver).exponentialWork),
	},
	{
		Formula: Formula{
			ID: "erlang-wait", Title: "The wait and the sojourn of a customer who finds n, and the wait still to come",
			Statement: "The customer waits out n-c+1 exponential phases of rate cμ, and is then served. With one server the sojourn is " +
				"Erlang with n+1 phases. For to_wait, read ahead for n.",
			Math:   `P(W > x \mid n) = \sum_{j \le n-c} p(j, c\mu x)`,
			Source: myers + "the conditional distribution and density",
			Check:  `sojourn run E3/M/3 --load 0.7 "P(wait<=0.5 | n=4)"`,
		},
		needs: []assumption{memoryless, someServers, fcfs},
		asks:  either(all(ofDelay, givenN), all(of(model.ToWait), either(given(model.GivenAhead), placed))),
		solve: from(func(s *Solver, q model.Quantity) law {
			ahead := q.Given[model.GivenN]
			if q.Uses(model.ToWait) {
				ahead, _ = place(q)
			}
			return s.phasedDelay(fixed(max(0, ahead-s.sys.Servers+1)), q)
		}),
	},
	{
		Formula: Formula{
			ID: "fresh-service", Title: "The service that begins at a departure",
			Statement: "The successor has age 0, and its residual and length follow the service law.",
			Math:      `A = 0, \qquad P(R \le x) = P(L \le x) = G(x)`,
			Source:    standard + "the order of service ignores service times",
			Check:     `sojourn run M/E3/1 --load 0.5 "E(residual) @departure"`,
		},
		needs: []assumption{oneServer, positiveService, someLine},
		asks:  all(ofService, at(model.AtDeparture), orGivenN),
		solve: among(func(s *Solver, _ model.Quantity) population { return cohort{s.service, 1, 0} }),
	},
	{
		Formula: Formula{
			ID: "no-waiting", Title: "Nobody waits where there is no line",
			Statement: "wait, queue and waiters are 0, and the sojourn is the service.",
			Math:      `W = 0, \qquad P(W + S \le x) = G(x)`,
			Source:    standard + "by definition",
			Check:     `sojourn run M/E3/inf --load 3 "E(sojourn)" "E(wait)"`,
		},
		needs: []assumption{noLine},
		asks:  of(model.Wait, model.Sojourn, model.Queue, model.Waiters),
		solve: from(func(s *Solver, q model.Quantity) law {
			if q.Uses(model.Sojourn) {
				return s.service.law()
			}
			return zero
		}),
	},
	{
		Formula: Formula{
			ID: "no-loss", Title: "Nobody is lost where there is no capacity",
			Statement: "lost is 0.",
			Math:      `E[\mathrm{lost}] = 0`,
			Source:    standard + "by definition",
			Check:     `sojourn run M/E3/1 --load 0.5 "E(lost)"`,
		},
		needs: []assumption{endlessRoom},
		asks:  of(model.Lost),
		solve: from(func(s *Solver, _ model.Quantity) law {
			return s.countLaw(fixed(0))
		}),
	},
	{
		Formula: Formula{
			ID: "little", Title: "Little's law: the mean wait and sojourn, in any order of service",
			Statement: "E(wait) is E(queue) over the rate of admitted customers.",
			Math:      `E[W] = \frac{E[\mathrm{queue}]}{\lambda\,(1 - E[\mathrm{lost}])}`,
			Source:    lecture + "(14)",
			Check:     `sojourn run M/E3/1/4 --load 1.1 "E(wait)"`,
		},
		needs: []assumption{knownNumber},
		asks:  all(ofDelay, plain, mean),
		solve: from(func(s *Solver, q model.Quantity) law {
			queue := s.numberLaws()().number(model.AtTime, s.sys.Servers)
			return s.delay(firstMoments(queue.moment(1)/s.throughput()), q)
		}),
	},
	{
		Formula: Formula{
			ID: "delay-probability", Title: "The chance of having to wait, in any order of service",
			Statement: "An admitted customer waits if it finds all servers busy. It finds what a departure leaves.",
			Math:      `P(W > 0) = P(n \ge c \text{ at a departure})`,
			Source:    lecture + "(21), for M/G/1",
			Check:     `sojourn run M/E3/1/4 --load 1.1 "P(wait>0)"`,
		},
		needs: []assumption{knownNumber},
		asks:  all(of(model.Wait), plain, is(model.Probability), onlyAboutZero),
		solve: func(s *Solver, q model.Quantity) float64 {
			found, free := s.numberLaws()().number(model.AtDeparture, 0), float64(s.sys.Servers-1)
			wanted := spanOf(q.Terms)
			return indicator(wanted.holds(0))*found.chance(atMost(free)) + indicator(wanted.holds(1))*found.chance(over(free))
		},
	},
	{
		Formula: Formula{
			ID: "poisson-idle", Title: "The idle period",
			Statement: "It lasts until the next arrival, so it is exponential, at the arrival rate of the empty system.",
			Math:      `P(I > x) = e^{-\lambda x}`,
			Source:    lecture + "the question on the time between busy periods",
			Check:     `sojourn run M/D/1 --load 0.5 "E(idle)"`,
		},
		needs: []assumption{poissonByN, oneOrEndless},
		asks:  all(of(model.Idle), plain),
		solve: from(func(s *Solver, _ model.Quantity) law {
			return s.exponential(s.lambda())
		}),
	},
	{
		Formula: Formula{
			ID: "mean-cycle", Title: "The mean busy and idle period, and the mean number who wait",
			Statement: "Busy periods open at the rate r of admitted customers who find c-1. So E(busy) = P(n>=c)/r and E(idle) = " +
				"P(n<c)/r, and E(waiters) is the rate of customers who wait, over r.",
			Math:   `E[B] = \frac{P(n \ge c)}{r}, \qquad E[I] = \frac{P(n < c)}{r}`,
			Source: lecture + "the argument of (22)-(25)",
			Check:  `sojourn run M/E3/1/4 --load 1.1 "E(busy)"`,
		},
		needs: []assumption{knownNumber, someServers},
		asks:  all(of(model.Busy, model.Idle, model.Waiters), plain, mean),
		solve: (*Solver).meanCycle,
	},
}

// onlyAboutZero admits comparisons that only tell 0 from what is above it.
func onlyAboutZero(q model.Quantity) bool {
	_, others := split(q, func(t model.Term) bool { return t.Value <= 0 })
	return others == nil
}

func (s *Solver) gapAges(q model.Quantity) float64 {
	if q.Epoch == model.AtArrival {
		return s.independent(q, about(model.GapResidual), s.jointOf(zero), func(q model.Quantity) float64 {
			whole := renamed(q, map[model.Variable]model.Variable{model.GapAge: model.Length, model.GapLength: model.Length})
			return s.statistic(s.gaps.law(), whole)
		})
	}
	return s.ages(spell{s.gaps, flat})(renamed(q, map[model.Variable]model.Variable{
		model.GapAge: model.Age, model.GapResidual: model.Residual, model.GapLength: model.Length,
	}))
}

func renamed(q model.Quantity, names map[model.Variable]model.Variable) model.Quantity {
	terms := make([]model.Term, len(q.Terms))
	for i, term := range q.Terms {
		term.Variable = names[term.Variable]
		terms[i] = term
	}
	return ask(q, q.Statistic, terms...)
}

func (s *Solver) exponentialWork(q model.Quantity) law {
	c := s.sys.Servers
	if n, conditioned := q.Given[model.GivenN]; conditioned {
		return s.phased(fixed(min(n, c)), s.mu())
	}
	number, serving := s.numberLaws()().number(q.Epoch, 0), make([]float64, c+1)
	for n := range c {
		serving[n] = number.chance(exactly(n))
	}
	serving[c] = number.chance(over(float64(c - 1)))
	return s.phased(newTable(0, serving, sheer), s.mu())
}

func (s *Solver) meanCycle(q model.Quantity) float64 {
	laws, free := s.numberLaws()(), s.sys.Servers-1
	found, present := laws.number(model.AtDeparture, 0), laws.number(model.AtTime, 0)
	opening := found.chance(exactly(free))
	if opening < rarest {
		refuse("fewer than one customer in %g opens a busy period", 1/rarest)
	}
	switch variable(q) {
	case model.Waiters:
		return found.chance(over(float64(free))) / opening
	case model.Idle:
		return present.chance(atMost(float64(free))) / (opening * s.throughput())
	default:
		return present.chance(over(float64(free))) / (opening * s.throughput())
	}
}

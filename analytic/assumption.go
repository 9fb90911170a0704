package analytic

import (
	"slices"

	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// An assumption's text completes "needs ...".
type assumption struct {
	text  string
	holds func(*Solver, model.Quantity) bool
}

func assume(text string, holds func(*Solver) bool) assumption {
	return assumption{text, func(s *Solver, _ model.Quantity) bool { return holds(s) }}
}

var (
	poisson        = assume("Poisson arrivals", func(s *Solver) bool { return len(s.rates) == 1 })
	poissonByN     = assume("Poisson arrivals, whose rate may follow n", func(s *Solver) bool { return s.rates != nil })
	oneOrEndless   = assume("one server or unlimited servers", func(s *Solver) bool { return s.sys.Servers == 1 || s.unlimited() })
	someLine       = assume("room to wait", func(s *Solver) bool { return !s.nobodyWaits() })
	renewal        = assume("independent gaps of one law", func(s *Solver) bool { return s.gaps != nil })
	memoryless     = assume("exponential service", func(s *Solver) bool { return dist.IsExponential(s.sys.Service) })
	oneServer      = assume("one server", func(s *Solver) bool { return s.sys.Servers == 1 })
	someServers    = assume("finitely many servers", func(s *Solver) bool { return !s.unlimited() })
	endlessServers = assume("unlimited servers", (*Solver).unlimited)
	endlessRoom    = assume("no capacity limit", func(s *Solver) bool { return s.sys.Capacity == 0 })
	finiteRoom     = assume("a capacity", func(s *Solver) bool { return s.sys.Capacity > 0 })
	noRoom         = assume("a capacity equal to the servers", func(s *Solver) bool { return s.sys.Capacity == s.sys.Servers })
	noLine         = assume("unlimited servers, or no room to wait", (*Solver).nobodyWaits)
	startsEmpty    = assume("an empty start", func(s *Solver) bool { return s.sys.Initial == 0 })
	noSchedule     = assume("rates that ignore the clock", func(s *Solver) bool { return !s.sys.ChangesWithClock() })

	poissonByTime = assume("Poisson arrivals, whose rate may follow the clock", func(s *Solver) bool {
		return len(s.rates) == 1 || s.sys.RatesByTime != nil
	})
	positiveService = assume("service times above 0", func(s *Solver) bool { return s.service != nil && s.service.CDF(0) == 0 })
	knownNumber     = assume("Poisson arrivals with one server or no line, or exponential service", func(s *Solver) bool {
		return s.numberLaws() != nil
	})
	fairLook = assumption{"a look at random times, or by Poisson arrivals", func(s *Solver, q model.Quantity) bool {
		return q.Epoch == model.AtTime || q.Epoch == model.AtArrival && len(s.rates) == 1
	}}

	fcfs = inOrder(model.FCFS)

	mg1   = []assumption{poisson, oneServer, endlessRoom}
	mg1k  = []assumption{poisson, oneServer, finiteRoom}
	mng1  = []assumption{poissonByN, oneServer}
	mmc   = []assumption{poisson, memoryless, someServers, endlessRoom}
	mmck  = []assumption{poisson, memoryless, finiteRoom}
	gmc   = []assumption{renewal, memoryless, someServers, endlessRoom}
	mginf = []assumption{poisson, endlessServers}
	mgcc  = []assumption{poisson, noRoom}
)

func inOrder(d model.Discipline) assumption {
	return assume("the discipline "+d.String(), func(s *Solver) bool { return s.sys.Discipline == d })
}

func with(base []assumption, more ...assumption) []assumption { return slices.Concat(base, more) }

func (s *Solver) nobodyWaits() bool { return s.unlimited() || s.sys.Capacity == s.sys.Servers }

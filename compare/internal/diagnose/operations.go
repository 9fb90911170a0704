package diagnose

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/internal/classes"
	"github.com/sojourn/sojourn/internal/numeric"
	"github.com/sojourn/sojourn/internal/warmup"
	"github.com/sojourn/sojourn/model"
	"github.com/sojourn/sojourn/model/dist"
)

// operationTerms returns the tail terms of the patience, the batches and the pauses.
func operationTerms(sys model.System, q model.Quantity) []tailTerm {
	// A pause holds everyone up, as a long service does in first-come order.
	firstCome, holdUp, raised := sys, 0.0, 0.0
	firstCome.Discipline = model.FCFS
	for _, term := range q.Terms {
		order := serviceOrder(firstCome, q, term.Variable)
		if slices.Contains(ofOthers, term.Variable) || term.Variable == model.Count || term.Variable == model.Serving || term.Variable == model.ResidualTotal {
			raised = degree(q)
		} else {
			order = min(order, 1)
		}
		holdUp = max(holdUp, order)
	}
	var terms []tailTerm
	if pause := classes.Pause(sys); pause != nil {
		drawn, perPause := vacationTime, sys.MeanArrivalRate()*pause.Mean()
		if sys.Setup != nil {
			drawn, perPause = setupTime, perPause+1
		}
		terms = append(terms, tailTerm{drawn: drawn, law: pause, order: holdUp, share: max(1-sys.MeanLoad(), 0.01) / perPause})
	}
	if sys.Batch != nil { // A large one is many samples, each as large unless the room is finite.
		terms = append(terms, tailTerm{drawn: batchSize, law: sys.Batch, order: 1 + raised*numeric.Indicator(sys.Capacity == 0), share: 1 / sys.Batch.Mean()})
	}
	// A long patience is used up only by those who starve, or who wait for as long a service or pause.
	outlasts := func(law dist.Distribution) bool { return law != nil && math.IsInf(law.Moment(2*raised+2), 1) }
	if queues(sys) && q.Epoch != model.AtClock && (warmup.Starves(sys) || outlasts(classes.AnySize(sys)) || outlasts(classes.Pause(sys))) {
		order := raised
		if q.Subject() != model.Customer {
			order = 1 + raised*numeric.Indicator(q.Subject() == model.InLine)
		}
		for _, law := range classes.PatienceLaws(sys) {
			terms = append(terms, tailTerm{drawn: patienceTime, law: law, order: order, share: 1})
		}
	}
	return terms
}

// withoutBounds returns the system with no capacity and no patience, and for how long a service must last
// before either bounds the queue that it builds. That is +Inf if they never do.
func withoutBounds(sys model.System, draws float64) (open model.System, filling float64) {
	open, filling = sys, math.Inf(1)
	if sys.Capacity > sys.Servers {
		open.Capacity, filling = 0, float64(sys.Capacity-sys.Servers)/sys.MeanArrivalRate()
	}
	if !classes.AllAbandon(sys) {
		return open, filling
	}
	longest := 0.0
	for _, law := range classes.PatienceLaws(sys) {
		longest = max(longest, tailTerm{law: law}.longestSeen(min(draws, 100)))
	}
	open.Patience, open.Classes = nil, slices.Clone(sys.Classes)
	for i := range open.Classes {
		open.Classes[i].Patience = nil
	}
	return open, min(filling, longest)
}

package sim

import (
	"context"

	"github.com/sojourn/sojourn/model"
)

// walks runs random walks whose steps are a service less a gap. No queue is involved. A walk gives
// a sample at each step until its sum is no longer positive, or it has taken the most steps.
func (r *replication) walks(ctx context.Context, mostSteps int) error {
	f, tie := r.newFeeds()[0], tieOf(r.sys)
	gapSource, serviceSource := r.stream(gapStream), r.stream(serviceStream)
	var gaps, services [block]float64
	sum, steps := 0.0, 0
	for taken := int64(0); taken < r.customers || steps > 0; taken++ {
		i := taken % block
		if i == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			r.sys.Arrivals.Fill(gapSource, gaps[:])
			r.sys.Service.Fill(serviceSource, services[:])
		}
		sum += services[i] - gaps[i]
		steps++
		if sum > tie {
			f.columns[model.Walk][f.size], f.columns[indexColumn][f.size] = sum, float64(steps)
			f.commit()
		}
		if sum <= tie || steps == mostSteps {
			sum, steps = 0, 0
		}
	}
	f.harvest(boundsOf(r.sys))
	return nil
}

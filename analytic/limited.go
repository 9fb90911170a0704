package analytic

import (
	"github.com/sojourn/sojourn/model"
)

var mg1kEntries = []entry{
	{
		Formula: Formula{
			ID: "mg1k-queue-length", Title: "The law of n and the loss, at any load",
			Statement: "Departures leave n < K in proportion to the terms of the M/G/1 recursion; call that law d. At random times and " +
				"arrivals π(n) = d(n)/(d(0)+ρ) for n < K, and E(lost) = π(K) is the rest.",
			Math:   `\pi_n = \frac{d_n}{d_0 + \rho}, \quad n < K, \qquad \pi_K = 1 - \frac{1}{d_0 + \rho}`,
			Source: standard + "the chain embedded at departures",
			Check:  `sojourn run M/E3/1/4 --load 1.1 "E(lost)" "P(n=0..4)"`,
		},
		needs: mg1k,
		asks:  all(ofNumberOrLoss, plain),
		solve: (*Solver).byLadder,
	},
	{
		Formula: Formula{
			ID: "mg1k-ages", Title: "Age, residual and length given n",
			Statement: "Below K the laws are those of age-given-n and its fellows. At K, each Poisson term of w becomes the chance of " +
				"at least that many arrivals.",
			Math:   `w_K(a) = \pi_0 \sum_{k \ge K-1} p(k, \lambda a) + \sum_{i=1}^{K-1} \pi_i \sum_{k \ge K-i} p(k, \lambda a)`,
			Source: adanHaviv + "the argument of Theorem 3.1, with a capacity",
			Check:  `sojourn run M/E3/1/4 --load 1.1 "E(age | n=1..4)"`,
		},
		needs: mg1k,
		asks:  all(ofService, givenN, inPassing),
		solve: among((*Solver).givenLevel),
	},
}

var kernerEntries = []entry{
	{
		Formula: Formula{
			ID: "mn-queue-length", Title: "The law of n, where the arrival rate follows n",
			Statement: "Let R(n) be the transform of the residual given n, as in kerner-residual, and R(0) = G~. Then π(n) = π(n-1) " +
				"λ(n-1) (1 - R(n-1)(λ(n))) / (λ(n) G~(λ(n))). Arrivals find n in proportion to λ(n) π(n).",
			Math: `\pi_n = \pi_{n-1}\, \frac{\lambda_{n-1}}{\lambda_n}\, \frac{1 - \tilde R_{n-1}(\lambda_n)}{\tilde ` +
				`G(\lambda_n)}`,
			Source: standard + "Kerner's recursion, to which Adan and Haviv (2008) point after Theorem 4.1",
			Check:  `sojourn run M/E3/1 --arrivals '{rates_by_n: [1.2, 0.8, 0.3]}' "P(n=0..3)"`,
		},
		needs: mng1,
		asks:  all(ofNumberOrLoss, plain),
		solve: (*Solver).byLadder,
	},
	{
		Formula: Formula{
			ID: "kerner-residual", Title: "The residual given n, and with it age and length",
			Statement: "R(n)(s) = λ(n)/(s-λ(n)) (G~(λ(n)) (1 - R(n-1)(s))/(1 - R(n-1)(λ(n))) - G~(s)), from R(0) = G~. It is evaluated " +
				"in a form without subtraction, which also covers equal rates and a last rate of 0.",
			Math: `\tilde R_n(s) = \frac{\lambda_n}{s - \lambda_n} \left( \tilde G(\lambda_n)\, \frac{1 - \tilde R_{n-1}(s)}{1 - ` +
				`\tilde R_{n-1}(\lambda_n)} - \tilde G(s) \right)`,
			Source: standard + "Kerner's recursion, to which Adan and Haviv (2008) point after Theorem 4.1",
			Check:  `sojourn run M/E3/1 --arrivals '{rates_by_n: [1.2, 0.8, 0.3]}' "E(residual | n=1..3)"`,
		},
		needs: mng1,
		asks:  all(ofService, givenN, inPassing),
		solve: among((*Solver).givenLevel),
	},
	{
		Formula: Formula{
			ID: "mn-ages-at-arrival", Title: "The age, residual and length that arrivals find",
			Statement: "The laws given n are mixed with the weights λ(n) π(n).",
			Math:      `P(R \le r) = \frac{\sum_{n \ge 1} \lambda_n \pi_n\, P(R \le r \mid n)}{\sum_{n \ge 1} \lambda_n \pi_n}`,
			Source:    standard + "arrivals at a known n see the time average for that n",
			Check:     `sojourn run M/E3/1 --arrivals '{rates_by_n: [1.2, 0.8, 0.3]}' "E(residual) @arrival"`,
		},
		needs: mng1,
		asks:  all(ofService, plain, at(model.AtArrival)),
		solve: among((*Solver).foundInService),
	},
}

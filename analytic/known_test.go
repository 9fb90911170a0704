package analytic

import (
	"math"
	"testing"
)

// knownValues were computed in multiple precision, apart from this package, and rounded to 12 digits.
var knownValues = map[string]map[string]float64{
	"arrivals: {dist: exponential, rate: 0.7}, service: {dist: deterministic, value: 1}": {
		"E(sojourn)": 2.16666666667, "P(n=0) @arrival": 0.3, "E(idle)": 1.42857142857, "E(age | n=1)": 0.442137564937,
		"E(length | n=1)": 1.0, "P(residual<=0.7)": 0.7, "P(length<=0.7 | n=3)": 0.0,
		"transform(age=0.3, n=0.6)": 0.350699666788, "Corr(n, residual)": -0.134549055277, "Corr(n_start, age)": 0.0,
		"transform(age=0.3, residual=0.7)": 0.610582292226, "E(busy^2)": 37.037037037,
		"E(to_wait | ahead=2, behind=1)": 1.44413241436,
	},
	"arrivals: {dist: exponential, rate: 0.7}, service: {dist: gamma, mean: 1, scv: 2.5}": {
		"E(n)": 3.55833333333, "P(n=0) @arrival": 0.3, "E(busy)": 3.33333333333, "E(residual)": 1.75,
		"E(age | n=3)": 1.65005714171, "E(length | n=1)": 2.27588279919, "E(wait | n=3)": 3.77611313477,
		"P(length<=0.7)": 0.115380045779, "P(length<=0.7 | n=3)": 0.0872621750045,
		"transform(length=0.3 | n=2)": 0.490054876843, "transform(length=0.3, n=0.6)": 0.123999615724,
		"Corr(n, length)": 0.219801918635, "density(length, 0.7 | n=2)": 0.217752413104, "P(n_start=1)": 0.449629018457,
		"transform(age=0.3, residual=0.7)": 0.33055315999, "E(wait^2)": 49.6805555556,
		"E(waited | ahead=2, behind=1)": 2.29348515184, "P(wait<=2.1)": 0.526172667522,
	},
	"arrivals: {dist: exponential, rate: 0.7}, service: {dist: uniform, min: 0.5, max: 1.5}": {
		"E(queue)": 0.884722222222, "E(idle)": 1.42857142857, "E(residual | n=1)": 0.598946864225,
		"P(age<=0.7 | n=3)": 0.600765657552, "transform(age=0.3, n=0.6)": 0.339041163761,
		"density(age, 0.7 | n=2)": 0.878909755163, "P(n_start=2)": 0.185712863131, "E(busy^2)": 40.1234567901,
	},
	"arrivals: {dist: exponential, rate: 0.7}, service: {dist: lognormal, mean: 1, scv: 1.5}": {
		"E(residual_total)": 0.875, "E(idle)": 1.42857142857, "E(age | n=3)": 1.23090663376,
		"E(age | n=2) @arrival": 0.943243005365, "P(residual<=0.7 | n=3)": 0.510405481545,
		"transform(age=0.3, n=0.6)": 0.239895853144, "Corr(n, length)": 0.278314599677, "Corr(n_start, age)": 0.0,
		"P(age>0.2, residual>0.5)": 0.482225587886, "E(waited | ahead=2, behind=1)": 2.09147701798,
	},
	"arrivals: {dist: exponential, rate: 0.7}, service: {dist: pareto, shape: 5.5, min: 0.8}": {
		"E(wait)": 1.11549295775, "P(n=0) @arrival": 0.315555555556, "E(age)": 0.514285714286,
		"E(residual | n=1)": 0.565078947439, "E(wait | n=3)": 2.42161668764, "P(age<=0.7)": 0.715909090909,
		"P(length<=0.7 | n=3)": 0.0, "transform(residual=0.3, n=0.6)": 0.348407512245,
		"density(age, 0.7 | n=2)": 1.13632280166, "P(n_start=1)": 0.619277902643, "Var(age | n=2)": 0.110915963238,
		"E(waited^2 | ahead=2, behind=1)": 3.1525453243,
	},
	"arrivals: {dist: exponential, rate: 0.7}, service: {dist: discrete, values: [0.5, 4], probs: [0.85, 0.15]}": {
		"E(n)": 2.9832079646, "P(n=1)": 0.182056871403, "E(age)": 1.2743902439, "E(age | n=3)": 1.50111649461,
		"E(length | n=3)": 2.85945256505, "P(length<=0.7)": 0.414634146341, "transform(age=0.3 | n=2)": 0.742077400174,
		"transform(residual=0.3, n=0.6)": 0.195653879774, "Corr(n, length)": 0.167573498918, "Corr(n_start, age)": 0.0,
		"transform(age=0.3, residual=0.7)": 0.411401283155, "E(busy^2)": 115.877987133,
		"E(to_wait | ahead=2, behind=1)": 2.30701211276,
	},
	"arrivals: {dist: exponential, rate: 4}, service: {dist: weibull, shape: 0.7, scale: 0.8}, servers: inf": {
		"P(n=3)": 0.192863315798, "E(age)": 1.58920882037, "E(length)": 3.17841764074, "E(age) @arrival": 1.58920882037,
		"P(age<=0.7)": 0.416803560107, "P(length<=0.7)": 0.138771219043, "P(max_age<=0.7)": 0.0942017952947,
		"E(busy)": 14.1084821513, "P(n=2) @t=0.9": 0.270651270701, "E(residual) @t=0.9": 1.31283314927,
		"P(age<=0.4) @t=0.9": 0.569374527296, "P(length<=2) @t=0.9": 0.728258083738,
	},
	"arrivals: {dist: exponential, rate: 4}, service: {dist: discrete, values: [0.5, 4], probs: [0.85, 0.15]}, servers: inf": {
		"P(n=3) @arrival": 0.190367560227, "E(length)": 2.5487804878, "P(residual<=0.7)": 0.517073170732,
		"P(max_age<=0.7)": 0.138069237311, "E(n) @t=0.9": 2.24, "E(residual) @t=0.9": 1.04553571429,
		"P(residual<=0.7) @t=0.9": 0.758928571429,
	},
	"arrivals: {dist: deterministic, value: 1}, service: {dist: exponential, rate: 1.25}": {
		"P(wait>0)": 0.628629796497, "P(n=0)": 0.2, "E(age)": 0.8, "E(residual) @arrival": 0.8,
		"E(wait | i=3)": 1.41604278075, "P(sojourn<=2.1)": 0.622749850179, "P(n=2 | i=3) @arrival": 0.427807486631,
		"E(waiters)": 1.69273083992, "P(gap_age<=0.7)": 0.7, "E(age | n=3) @arrival": 1.15213163304,
	},
	"arrivals: {dist: hyperexponential, probs: [0.9, 0.1], rates: [1.8, 0.2]}, service: {dist: exponential, rate: 1.25}": {
		"E(sojourn)": 9.50260353119, "P(n=1) @arrival": 0.0770999267936, "E(residual)": 0.8,
		"E(length) @arrival": 1.57737880042, "quantile(wait, 0.95)": 27.6315631109,
		"transform(age=0.3) @arrival": 0.811064870543, "E(busy)": 9.50260353119, "E(age | n=1) @time": 0.476028110301,
		"transform(age=0.3 | n=2) @arrival": 0.853019090179,
	},
	"arrivals: {dist: lognormal, mean: 1, scv: 1.5}, service: {dist: exponential, rate: 0.417}, servers: 3": {
		"P(wait>0)": 0.682083349882, "E(n)": 5.46057097309, "P(n=0)": 0.0714551779603, "P(n=4)": 0.0970701448023,
		"E(age)": 2.39808153477, "E(length)": 4.79616306954, "E(residual) @arrival": 2.39808153477,
		"E(queue)": 3.06248943832, "E(wait | i=3)": 1.69073247523, "P(sojourn<=2.1)": 0.276186959487,
		"P(wait<=0.7 | i=3)": 0.247883987677, "P(n=4 | i=3) @arrival": 0.42036143728, "P(waiters>=1)": 0.44292793357,
		"E(waiters)": 4.61687114632, "P(wait<=0.7 | n=4)": 0.218639053829, "P(gap_age<=0.7)": 0.517774412114,
	},
	"arrivals: {dist: exponential, rate: 0.5}, service: {dist: deterministic, value: 1}": {
		"P(n=150)": 2.35070514138e-82, "E(residual | n=150)": 0.397952547316, "E(age | n=150)": 0.602047452684,
	},
	"arrivals: {dist: exponential, rate: 0.98}, service: {dist: deterministic, value: 1}": {
		"P(wait>1.5)": 0.929011996134, "P(wait>60)": 0.0880685512595, "quantile(wait, 0.99)": 114.023231743,
	},
	"arrivals: {dist: exponential, rate: 1e-06}, service: {dist: gamma, mean: 1, scv: 2.5}": {
		"P(n=1)": 9.99998250002e-07, "P(n=3)": 3.49998425005e-18, "E(residual | n=1)": 1.7499995625,
		"E(age | n=3)": 6.37497783757, "E(length | n=2)": 5.99998750003,
	},
	"arrivals: {dist: exponential, rate: 0.5}, service: {dist: pareto, shape: 1.5, min: 0.4}": {
		"E(wait)": math.Inf(1), "E(age)": math.Inf(1), "E(busy)": 3.0, "P(n=5)": 0.0219478137151,
		"E(age | n=2)": 1.20291243224, "E(residual | n=2)": 2.56540214611, "P(age<=3)": 0.75656775222,
	},
	"arrivals: {dist: exponential, rate: 8}, service: {dist: exponential, rate: 1}, servers: 10": {
		"P(wait>0)": 0.409180150796, "E(wait)": 0.204590075398, "P(n=0)": 0.000276571685674,
	},
	"arrivals: {dist: exponential, rate: 1950}, service: {dist: exponential, rate: 1}, servers: 2000": {
		"P(wait>0)": 0.178675068233, "E(wait)": 0.00357350136465, "E(n)": 1956.96832766,
	},
	"arrivals: {dist: erlang, k: 2, mean: 0.0053}, service: {dist: exponential, rate: 1}, servers: 200": {
		"P(wait>0)": 0.249328881055, "E(wait)": 0.0166253163393, "P(n=180) @arrival": 0.0241556399891,
		"P(n=180)": 0.0237982083338,
	},
	"arrivals: {dist: deterministic, value: 0.021}, service: {dist: exponential, rate: 1}, servers: 50": {
		"P(wait>0)": 0.512379599856, "E(wait)": 0.109363832314, "P(n=40) @arrival": 0.020228052315,
	},
	"arrivals: {dist: deterministic, value: 1.0001}, service: {dist: exponential, rate: 1}": {
		"E(wait)": 4999.66667778, "P(n=0) @arrival": 0.000199973336444, "E(wait | i=200)": 17.3904567821,
		"P(waiters>=200)": 0.0281486962245,
	},
	"arrivals: {dist: exponential, rate: 100000}, service: {dist: erlang, k: 3, mean: 1}, servers: inf": {
		"E(n)": 100000.0, "P(n=100200)": 0.00103198835229,
	},
	"arrivals: {dist: exponential, rate: 1.1}, service: {dist: deterministic, value: 1}, capacity: 5": {
		"E(lost)": 0.149679190811, "P(n=2)": 0.175598672199, "E(residual)": 0.5,
	},
	"arrivals: {dist: exponential, rate: 4}, service: {dist: deterministic, value: 1}, servers: 5, capacity: 5": {
		"E(n)": 3.20373250389, "E(age | n=2)": 0.5,
	},
	"arrivals: {dist: exponential, rate: 1.1}, service: {dist: hyperexponential, probs: [0.9, 0.1], rates: [1.8, 0.2]}, capacity: 5": {
		"E(lost)": 0.281836116853, "P(n=2)": 0.12817721866, "E(residual)": 2.77777777778,
	},
	"arrivals: {dist: exponential, rate: 4}, service: {dist: hyperexponential, probs: [0.9, 0.1], rates: [1.8, 0.2]}, servers: 5, capacity: 5": {
		"E(n)": 3.20373250389, "E(age | n=2)": 2.77777777778,
	},
	"arrivals: {dist: exponential, rate: 1.1}, service: {dist: lognormal, mean: 1, scv: 1.5}, capacity: 5": {
		"E(lost)": 0.217114541193, "P(n=2)": 0.155799417532, "E(residual)": 1.25,
	},
	"arrivals: {dist: exponential, rate: 4}, service: {dist: lognormal, mean: 1, scv: 1.5}, servers: 5, capacity: 5": {
		"E(n)": 3.20373250389, "E(age | n=2)": 1.25,
	},
	"arrivals: {dist: exponential, rate: 3}, service: {dist: exponential, rate: 1}, servers: 3, capacity: 9": {
		"E(lost)": 0.1125, "E(wait)": 0.887323943662,
	},
	"arrivals: {rates_by_n: [1.5, 1.2, 0.8, 0.5, 0.3]}, service: {dist: deterministic, value: 1}": {
		"E(residual | n=2)": 0.48768252218,
	},
	"arrivals: {rates_by_n: [1.5, 1.2, 0.8, 0.5, 0.3]}, service: {dist: hyperexponential, probs: [0.9, 0.1], rates: [1.8, 0.2]}": {
		"E(residual | n=1)": 1.41025641026, "E(residual | n=3)": 2.87195787584,
	},
}

func TestKnownValues(t *testing.T) {
	for system, values := range knownValues {
		s := solverFor(t, "%s", system)
		for quantity, want := range values {
			near(t, system+": "+quantity, s.value("%s", quantity), want, 2e-11)
		}
	}
}

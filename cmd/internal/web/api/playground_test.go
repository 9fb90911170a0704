package api

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/cmd/internal/examples"
)

const smallSystem = "arrivals: {dist: exponential, rate: 0.5}\nservice: {dist: exponential, rate: 1}\ncustomers: 2e5\n"

func TestCaps(t *testing.T) {
	for text, want := range map[string]string{
		strings.Replace(smallSystem, "2e5", "20000001", 1):                 "allows 20 million",
		strings.Repeat("---\n"+smallSystem, maxExperiments+1):              "50",
		smallSystem + fmt.Sprintf("checks: [P(n=0..%d)]", maxRows):         "2000",
		smallSystem + "sweep: {seed: [" + strings.Repeat("1,", 50) + "1]}": "50",
		"": "no experiment",
	} {
		got := runConfig(t.Context(), nil, []byte(text))
		if len(got.Errors) == 0 || !strings.Contains(got.Errors[0].Message, want) || got.HTML != "" {
			t.Errorf("%.120q gave the errors %v, want one with %q", text, got.Errors, want)
		}
	}
}

func TestGrowthStopsAtTheCapAndSaysSo(t *testing.T) {
	judged, err := judge(t.Context(), "a.yaml", []byte(strings.Replace(smallSystem, "customers: 2e5", "tolerance: 1e-4\nchecks: [E(wait)]", 1)))
	if err != nil {
		t.Fatal(err)
	}
	entry := judged.Entries[0]
	if entry.Experiment.MaxCustomers != maxCustomers || !strings.Contains(fmt.Sprint(entry.Facts()), "stops a run at 20 million") {
		t.Errorf("the run could grow to %d customers, and says %v", entry.Experiment.MaxCustomers, entry.Facts())
	}
}

func TestAnOverloadedPointLeavesTheOthersToRun(t *testing.T) {
	judged, err := judge(t.Context(), "a.yaml", []byte(smallSystem+"\nsweep: {load: [2, 0.2]}\nchecks: [E(n)]"))
	if err != nil {
		t.Fatal(err)
	}
	if got := judged.Tally(); got != "2 checks in 2 experiments: 1 pass, 1 inconclusive" || len(judged.Entries[0].Config.Notes) != 1 {
		t.Errorf("got %s, with the notes %q", got, judged.Entries[0].Config.Notes)
	}
}

func TestEveryExampleFitsThePlayground(t *testing.T) {
	t.Chdir(t.TempDir())
	all := examples.All()
	if len(all) == 0 {
		t.Fatal("there are no examples")
	}
	for _, example := range all {
		if _, err := load(t.Context(), example.Path, []byte(example.Text)); err != nil || len(example.Text) > MaxConfigBytes {
			t.Errorf("%s, of %d bytes: %v", example.Name, len(example.Text), err)
		}
	}
}

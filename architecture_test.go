package sojourn

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestSimulatorAndFormulasAreIndependent(t *testing.T) {
	const module = "github.com/sojourn/sojourn/"
	for from, forbidden := range map[string]string{"sim": "analytic", "analytic": "sim"} {
		listing, err := exec.CommandContext(t.Context(), "go", "list", "-deps", module+from).Output()
		if err != nil {
			t.Fatal(err)
		}
		imports := strings.Fields(string(listing))
		if !slices.Contains(imports, module+"model") || slices.Contains(imports, module+forbidden) {
			t.Errorf("%s must import model and never %s, but imports %v", from, forbidden, imports)
		}
	}
}

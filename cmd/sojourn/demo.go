package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/cmd/internal/lesson"
)

func newDemoCommand(a *app) *cobra.Command {
	var seed uint64
	long := "Show a lesson on the inspection paradox: a question, a guess, the simulation beside the\nformula, and why. With no name it is the first.\n"
	for _, l := range lesson.All() {
		long += fmt.Sprintf("\n  %-11s %s", l.Name, l.Title)
	}
	command := &cobra.Command{
		Use:       "demo [NAME]",
		Short:     "Show a lesson on the inspection paradox",
		Long:      long,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: lesson.Names(),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				args = lesson.Names()
			}
			l, err := lesson.Find(args[0])
			if err != nil {
				return err
			}
			return l.Print(command.Context(), a.stdout, seed)
		},
	}
	command.Flags().Uint64Var(&seed, "seed", 1, "the `seed` of the random numbers")
	return command
}

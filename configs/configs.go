// Package configs holds the built-in experiments. They are examples and regression suite at once.
package configs

import (
	"embed"
	"io/fs"
)

// The pattern takes every folder's files, and leaves this package's code out.
//
//go:embed *.yaml */*
var files embed.FS

// FS returns the experiments and their data files, in a folder for each topic.
func FS() fs.FS { return files }

package main

import (
	"encoding/binary"
	"errors"
	"slices"
)

// joinData rewrites a WebAssembly module's data as one segment. Go's linker cuts it into 100,000 to
// leave out zeros, but their addresses pack far worse than the zeros do.
func joinData(module []byte) ([]byte, error) {
	const header, dataSection, i32Const, end = 8, 11, 0x41, 0x0b
	for r := (reader{module[header:]}); len(r.rest) > 0; {
		before := module[:len(module)-len(r.rest)]
		id, section := r.number(), reader{r.vector()}
		if id != dataSection {
			continue
		}
		var memory []byte
		for range section.number() {
			// An address is signed, but never negative.
			kind, opcode, address, last, content := section.number(), section.number(), int(section.number()), section.number(), section.vector()
			if kind != 0 || opcode != i32Const || last != end {
				return nil, errors.New("a data segment of the program has no constant address")
			}
			memory = append(memory, make([]byte, max(0, address+len(content)-len(memory)))...)
			copy(memory[address:], content)
		}
		oneSegmentAtZero := []byte{1, 0, i32Const, 0, end}
		return slices.Concat(before, appendVector([]byte{dataSection}, appendVector(oneSegmentAtZero, memory)), r.rest), nil
	}
	return nil, errors.New("the program has no data section")
}

// reader takes the values of the binary format, whose numbers are in LEB128, off some bytes.
type reader struct{ rest []byte }

func (r *reader) number() uint64 {
	value, size := binary.Uvarint(r.rest)
	r.rest = r.rest[size:]
	return value
}

func (r *reader) vector() []byte {
	size := r.number()
	content := r.rest[:size]
	r.rest = r.rest[size:]
	return content
}

func appendVector(to, content []byte) []byte {
	return append(binary.AppendUvarint(to, uint64(len(content))), content...)
}

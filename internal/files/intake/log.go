package intake

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/routeproof/routeproof/network"
)

// A Log collects what a reader has to say besides its result. A nil Log drops it.
type Log struct {
	Notes    []string // choices that the reader made
	Warnings []string // things that may be mistakes
	// Coded has both for a plan: with their codes, and without the files' folders.
	Coded []network.Warning
	// Folder is the path of a folder that is read as a whole. Coded does not name it.
	Folder string
	// Uses says what became of each column and attribute.
	Uses []Use
	// Named holds the tables that were read with the user's names for their columns.
	Named map[string]bool
}

// A Use says what a column or an attribute was read as. netfile.Column documents the fields.
type Use struct {
	File, Table, Header string
	Meaning, Unit       string
	Halved              bool
}

// Account records the use of a column.
func (l *Log) Account(use Use) {
	if l != nil {
		_, use.File = filepath.Split(use.File)
		l.Uses = append(l.Uses, use)
	}
}

// Take adds the messages of another log.
func (l *Log) Take(other *Log) {
	l.Notes, l.Warnings, l.Coded = append(l.Notes, other.Notes...), append(l.Warnings, other.Warnings...), append(l.Coded, other.Coded...)
}

// MarkNamed records that a table was read with the user's names for its columns.
func (l *Log) MarkNamed(table string) {
	if l == nil {
		return
	}
	if l.Named == nil {
		l.Named = map[string]bool{}
	}
	l.Named[table] = true
}

const maxMessages = 40

// Note records a choice. The line may be 0.
func (l *Log) Note(code Code, file string, line int, format string, args ...any) {
	if l != nil {
		l.add(&l.Notes, network.LevelNotice, code, network.Origin{File: file, Line: line}, format, args)
	}
}

// Warn records something that may be a mistake. The line may be 0.
func (l *Log) Warn(code Code, file string, line int, format string, args ...any) {
	if l != nil {
		l.add(&l.Warnings, network.LevelWarning, code, network.Origin{File: file, Line: line}, format, args)
	}
}

func (l *Log) add(messages *[]string, level network.Level, code Code, at network.Origin, format string, args []any) {
	switch {
	case len(*messages) > maxMessages:
		return
	case len(*messages) == maxMessages:
		code, at, format, args = tooMany, network.Origin{}, "further %ss are left out", []any{level}
	}
	cause := fmt.Errorf(format, args...)
	message := At(at.File, at.Line, cause).Error()
	if slices.Contains(*messages, message) {
		return
	}
	*messages = append(*messages, message)
	if at.File == l.Folder {
		at.File = ""
	}
	_, name := filepath.Split(at.File)
	l.Coded = append(l.Coded, network.Warning{Code: string(code), Level: level, Message: At(name, at.Line, cause).Error()})
}

// At puts a place before an error: "data/links.csv:17: ...". It returns nil for nil.
func At(file string, line int, err error) error {
	if err == nil || (file == "" && line == 0) {
		return err
	}
	folder, _ := filepath.Split(file)
	return fmt.Errorf("%s%s: %w", folder, network.Origin{File: file, Line: line}, err)
}

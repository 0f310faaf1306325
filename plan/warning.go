package plan

// A Level says how much a Warning matters.
type Level string

// The levels.
const (
	LevelNotice  Level = "notice"  // a choice that was made for the user, or input that was not used
	LevelWarning Level = "warning" // the answer may not be to the question that was meant
)

// A Warning is something that the reader of a plan should know about its input or its run.
type Warning struct {
	// Code names the kind of warning, for programs. Message is for people, and may change.
	Code    string `json:"code"`
	Level   Level  `json:"level"`
	Message string `json:"message"`
}

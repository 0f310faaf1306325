package network

import (
	"encoding/json"
	"time"

	"github.com/routeproof/routeproof/internal/base/units"
)

// An Optional is a value that may be absent. The zero Optional is absent, so an
// unset bound differs from a bound of 0. In JSON a time.Duration is a number of
// milliseconds.
type Optional[T any] struct {
	value T
	set   bool
}

// Some returns an Optional that holds value.
func Some[T any](value T) Optional[T] { return Optional[T]{value, true} }

// AtMost returns an inclusive bound. It is Some under the name that reads best
// in a Demand.
func AtMost[T any](bound T) Optional[T] { return Some(bound) }

// Get returns the value and whether there is one.
func (o Optional[T]) Get() (T, bool) { return o.value, o.set }

// IsSet reports whether there is a value.
func (o Optional[T]) IsSet() bool { return o.set }

// Or returns the value, or fallback if there is none.
func (o Optional[T]) Or(fallback T) T {
	if o.set {
		return o.value
	}
	return fallback
}

// MarshalJSON writes the value, or null.
func (o Optional[T]) MarshalJSON() ([]byte, error) {
	if !o.set {
		return []byte("null"), nil
	}
	if d, ok := any(o.value).(time.Duration); ok {
		return units.AppendMillis(nil, d), nil
	}
	return json.Marshal(o.value)
}

// UnmarshalJSON reads a value or null. A time.Duration may also be text with a
// unit, such as "800us".
func (o *Optional[T]) UnmarshalJSON(data []byte) error {
	*o = Optional[T]{}
	if string(data) == "null" {
		return nil
	}
	var err error
	if d, ok := any(&o.value).(*time.Duration); ok {
		*d, err = units.ParseDelay(jsonText(data))
	} else {
		err = json.Unmarshal(data, &o.value)
	}
	o.set = err == nil
	return err
}

// jsonText returns the content of a JSON string, or any other value as written.
func jsonText(data []byte) string {
	var text string
	if len(data) > 0 && data[0] == '"' && json.Unmarshal(data, &text) == nil {
		return text
	}
	return string(data)
}

package workbench

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/job"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

func jobNamed(name string) (*Job, error) {
	var names []string
	for _, j := range TheForm().Jobs {
		if name == "" || name == j.Name {
			return j, nil
		}
		names = append(names, j.Name)
	}
	return nil, fmt.Errorf("%s: there is none named %q%s", keyJob, name, spell.HintOrList(name, names))
}

// read returns a question's ends, fields and options. A key that the job does not know is an error,
// since it may be a misspelt constraint. An error begins with the key, so that the page can point at it.
func (j *Job) read(question url.Values) (job.Request, error) {
	r := job.Request{Kind: j.spec.Kind}
	if j.Pair {
		r.From, r.To = question.Get("from"), question.Get("to")
		question = maps.Clone(question)
		for _, name := range pairPresets {
			question.Set(name, cmp.Or(question.Get(name), "true"))
		}
	}
	subject := j.subjectKeys()
	for _, key := range slices.Sorted(maps.Keys(question)) {
		if slices.Contains(subject, key) {
			continue
		}
		if err := j.set(&r, key, question.Get(key)); err != nil {
			return r, fmt.Errorf("%s: %s", key, strings.TrimPrefix(err.Error(), key+": "))
		}
	}
	return r, nil
}

// subjectKeys lists the keys that are neither fields nor options.
func (j *Job) subjectKeys() []string {
	keys := slices.AppendSeq([]string{keyJob, keyNetwork, keyVersion, keyFile}, maps.Keys(ReaderSettings(new(netfile.Options))))
	if j.Pair {
		keys = append(keys, "from", "to")
	}
	if j.Book {
		keys = append(keys, keyDemands)
	}
	if j.Deployed {
		keys = append(keys, keyDeployed)
	}
	return keys
}

// set reads a value as the flag of the same name does.
func (j *Job) set(r *job.Request, key, text string) (err error) {
	if at := slices.IndexFunc(j.Settings, func(s Setting) bool { return s.Name == key }); at >= 0 && j.Settings[at].Type == "number" {
		if text, err = withPoint(text); err != nil {
			return err
		}
	}
	for _, option := range wire.Options(j.spec) {
		if option.Name == key {
			return option.Set(&r.Options, text)
		}
	}
	for _, field := range network.Fields() {
		if field.Name == key && field.Kind == network.ListField {
			return field.Set(&r.Defaults, flagtext.List(text)...)
		} else if field.Name == key {
			return field.Set(&r.Defaults, text)
		}
	}
	known := j.subjectKeys()
	for _, s := range j.Settings {
		known = append(known, s.Name)
	}
	return fmt.Errorf("this job has no such setting%s", spell.Hint(key, slices.Values(known)))
}

// withPoint reads a decimal comma, as in 9,9. One that may as well mark thousands is an error.
func withPoint(text string) (string, error) {
	whole, rest, found := strings.Cut(strings.TrimSpace(text), ",")
	if !found || strings.ContainsAny(whole+rest, ",.") {
		return text, nil
	}
	const grouped = 3 // digits
	decimals := len(rest) - len(strings.TrimLeft(rest, "0123456789"))
	if decimals == grouped && len(whole) <= grouped && strings.TrimLeft(whole, "0") != "" {
		return "", fmt.Errorf("%q may mean two things; write %s.%s or %s%s", text, whole, rest, whole, rest)
	}
	return whole + "." + rest, nil
}

// questionOf returns the keys that ask a demand again.
func questionOf(d *network.Demand) map[string]string {
	question := map[string]string{"from": d.From, "to": d.To}
	for _, field := range network.Fields() {
		items := slices.Clone(field.Get(d))
		for i, item := range items {
			if field.Kind == network.ListField && strings.Contains(item, ",") {
				items[i] = `"` + item + `"`
			}
		}
		if items != nil {
			question[field.Name] = strings.Join(items, ",")
		}
	}
	return question
}

package workbench

import (
	"net/url"
	"slices"
	"strings"
	"testing"
)

func TestACommaIsADecimalMarkUnlessItMayMarkThousands(t *testing.T) {
	for text, want := range map[string]string{
		" 12,25 ms": "12.25 ms", //nolint:gocritic // The space is one that a user typed.
		"9,9":       "9.9", "0,125": "0.125", "1234,567": "1234.567", "9.9": "9.9", "1,000.5": "1,000.5", "1,500": "", "99,999%": "",
	} {
		if got, err := withPoint(text); got != want || (err != nil) != (want == "") {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}

// The page keeps these keys to itself, so a setting of the same name would never reach the server.
func TestNoSettingIsNamedLikeAKeyOfThePage(t *testing.T) {
	taken := strings.Fields("result failure link node srlg other fail tab sort filter facet only plan customer format as")
	for _, j := range TheForm().Jobs {
		for _, s := range j.Settings {
			if slices.Contains(taken, s.Name) || slices.Contains(j.subjectKeys(), s.Name) {
				t.Errorf("%s has a setting named %s", j.Name, s.Name)
			}
		}
	}
}

func FuzzQuestion(f *testing.F) {
	f.Add("from=a&to=b&max_delay=9,9&disjoint=node,srlg&prove=false")
	f.Add(`job=place&avoid_nodes="a,b",c&time_limit=2s&max_dealy=1`)
	f.Fuzz(func(t *testing.T, query string) {
		question, _ := url.ParseQuery(query)
		j, err := jobNamed(question.Get(keyJob))
		if err == nil {
			_, err = j.read(question)
		}
		for key := range question {
			if err == nil || strings.HasPrefix(err.Error(), key+": ") {
				return
			}
		}
		if err != nil {
			t.Errorf("the error %q begins with no key", err)
		}
	})
}

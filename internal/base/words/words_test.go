package words

import "testing"

func TestWording(t *testing.T) {
	abcd := []string{"a", "b", "c", "d"}
	for _, c := range [][2]string{
		{Count(0, "link"), "0 links"},
		{Count(1, "link"), "1 link"},
		{List(nil, "and"), ""},
		{List(abcd[:1], "and"), "a"},
		{List(abcd[:3], "or"), "a, b or c"},
		{List(Few(abcd, 3), "and"), "a, b and 2 more"},
		{List(Few(abcd, 4), "and"), "a, b, c and d"},
		{First(abcd, 3), "a, b, c and 1 more"},
		{First(abcd, 4), "a, b, c, d"},
		{ClipTo("Łódź", 4), "Łódź"},
		{ClipTo("Łódź", 2), "Łó…"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

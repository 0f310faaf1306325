package pce

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/routeproof/routeproof/network"
)

// dissect returns these fields of each message, as Wireshark reads them.
func dissect(t *testing.T, messages [][]byte, fields ...string) (rows []map[string]string) {
	t.Helper()
	run := func(input, program string, args ...string) string {
		var stderr bytes.Buffer
		cmd := exec.CommandContext(t.Context(), program, args...)
		cmd.Stdin, cmd.Stderr = strings.NewReader(input), &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, &stderr)
		}
		return string(out)
	}
	var dump strings.Builder
	for _, m := range messages {
		fmt.Fprintf(&dump, "000000 % x\n", m)
	}
	capture := filepath.Join(t.TempDir(), "pcep.pcapng")
	run(dump.String(), "text2pcap", "-T", "4189,40000", "-", capture)
	args := []string{"-n", "-r", capture, "-T", "fields", "-E", "aggregator=/s"}
	for _, field := range fields {
		args = append(args, "-e", field)
	}
	for line := range strings.Lines(run("", "tshark", args...)) {
		row := map[string]string{}
		for i, value := range strings.Split(strings.TrimSuffix(line, "\n"), "\t") {
			row[fields[i]] = value
		}
		rows = append(rows, row)
	}
	if len(rows) != len(messages) {
		t.Fatalf("tshark shows %d packets for %d messages", len(rows), len(messages))
	}
	return rows
}

// everyMessage returns all kinds of message that the server sends, and the diverse sets that it was sent.
func everyMessage(t *testing.T) (sent, sets [][]byte) {
	r := serve(t, fan(), Config{})
	c := r.connect()
	for _, e := range exchanges() {
		c.send(e.ask)
		if c.want(e.want...); strings.Contains(e.name, " diverse") {
			sets = append(sets, e.ask)
		}
	}
	c.send(message(77))
	c.want("error 2/0")
	r.stop()
	c.want("close 1")

	plain := serve(t, []network.Link{{From: "s", To: "t"}}, Config{TimeLimit: 1}) // Its Open offers no segment routing.
	c = plain.connect()
	c.ask(explicit(1), ends("s", "t"))
	c.want("1: no path (unavailable)")
	for _, p := range append(r.traffic, plain.traffic...) {
		if p.fromServer {
			sent = append(sent, p.data)
		}
	}
	return sent, sets
}

func needTshark(t *testing.T) {
	for _, program := range []string{"tshark", "text2pcap"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skipf("%s is not installed; Debian's package is tshark", program)
		}
	}
}

func TestTshark(t *testing.T) {
	needTshark(t)
	const (
		kind, complaint, broken = "pcep.msg", "_ws.expert.message", "_ws.malformed"
		id, label, ipv4, ipv6   = "pcep.obj.rp.requested_id_number", "pcep.subobj.sr.sid.label", "pcep.subobj.ipv4.ipv4", "pcep.subobj.ipv6.ipv6"
		metric, fault, member   = "pcep.obj.metric.metric_value", "pcep.error.type", "pcep.obj.svec.request_id_number"
	)
	sent, sets := everyMessage(t)
	cutShort := message(4, explicit(1), must(6, words(12)))
	rows := dissect(t, append(append(sent, sets...), cutShort), kind, complaint, broken, id, label, ipv4, ipv6, metric, fault, member)

	if last := rows[len(rows)-1]; last[complaint]+last[broken] == "" {
		t.Error("tshark does not complain of a broken message, so its silence proves nothing")
	}
	for i, row := range rows[:len(rows)-1] {
		if row[kind] == "" || row[complaint]+row[broken] != "" {
			t.Errorf("tshark finds fault with message %d: %v", i, row)
		}
	}
	for _, row := range rows[len(sent) : len(rows)-1] {
		if !strings.HasPrefix(row[member], "1 2") {
			t.Errorf("tshark finds no set in %v", row)
		}
	}
	for i, data := range sent {
		r := parse(data)
		found := func(pattern string) (values []string) {
			for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(r.String(), -1) {
				values = append(values, match[1])
			}
			return values
		}
		want := map[string][]string{kind: {fmt.Sprint(data[1])}, label: found(` (\d{4})\b`), metric: found(`m\d+=(\S+)`), fault: found(`error (\d+)`), id: nil, ipv4: nil, ipv6: nil}
		if found(`(:)`) != nil {
			want[id] = []string{fmt.Sprintf("0x%08x", r.id)}
		}
		for _, node := range strings.Split(r.nodes, "") {
			if addr := addressOf(node); addr.Is4() {
				want[ipv4] = append(want[ipv4], addr.String())
			} else {
				want[ipv6] = append(want[ipv6], addr.String())
			}
		}
		for field, values := range want {
			if got := rows[i][field]; got != strings.Join(values, " ") {
				t.Errorf("in %q tshark reads %s as %q, want %q", r, field, got, values)
			}
		}
	}
}

package cli

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A shownCommand is a line of the docs that runs the program, with the output that stands under it.
type shownCommand struct {
	line   int
	text   string
	output []string
}

// shownCommands finds the commands in a page's sh and console blocks.
func shownCommands(page string) []shownCommand {
	var commands []shownCommand
	block, continued, showing := "", false, false
	for i, line := range strings.Split(page, "\n") {
		line = strings.TrimSpace(line)
		text := strings.Replace(strings.TrimPrefix(line, "$ "), "go run ./cmd/routeproof ", "routeproof ", 1)
		switch last := len(commands) - 1; {
		case strings.HasPrefix(line, "```"):
			block, showing = line[3:], false
		case continued:
			commands[last].text += "\n" + line
		case (block == "sh" || (block == "console" && strings.HasPrefix(line, "$ "))) && strings.HasPrefix(text, "routeproof "):
			commands, showing = append(commands, shownCommand{line: i + 1, text: text}), block == "console"
		case strings.HasPrefix(line, "$ "):
			showing = false
		case showing && line != "" && line != "…":
			commands[last].output = append(commands[last].output, line)
		}
		continued = len(commands) > 0 && strings.HasSuffix(commands[len(commands)-1].text, `\`)
	}
	return commands
}

func docPages(t *testing.T) []string {
	t.Helper()
	docs, _ := filepath.Glob(inRepository(t, "docs/*.md"))
	samples, _ := filepath.Glob(inRepository(t, "examples/*/README.md"))
	return append(append(docs, samples...), inRepository(t, "README.md"))
}

// TestDocsCommands runs each page's commands in order, in a folder that holds
// examples/ and the page's blocks marked "csv NAME". Each must exit with 0, or as
// "# exits N" says, and print what the page shows.
func TestDocsCommands(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	if len(shownCommands(fileText(t, inRepository(t, "README.md")))) == 0 {
		t.Fatal("found no command in the README")
	}
	for _, path := range docPages(t) {
		name, _ := filepath.Rel(inRepository(t, "."), path)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(inRepository(t, "examples"))); err != nil {
				t.Fatal(err)
			}
			for _, file := range regexp.MustCompile("(?s)```csv (\\S+)\n(.*?)```").FindAllStringSubmatch(fileText(t, path), -1) {
				saveText(t, filepath.Join(dir, file[1]), file[2])
			}
			for _, c := range shownCommands(fileText(t, path)) {
				c.check(t, name, runIn(t, dir, nil, "sh", "-c", c.text))
			}
		})
	}
}

func (c *shownCommand) check(t *testing.T, page string, got outcome) {
	t.Helper()
	_, code, _ := strings.Cut(c.text, "# exits ")
	if want, _ := strconv.Atoi(code); got.code != want {
		t.Errorf("%s:%d: %s\nexits with %d:\n%s", page, c.line, c.text, got.code, got.stderr)
		return
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, line := range c.output {
		if !strings.Contains(squeeze(got.stdout+" "+got.stderr), squeeze(line)) {
			t.Errorf("%s:%d: %s\ndoes not print %q, but\n%s%s", page, c.line, c.text, line, got.stdout, got.stderr)
			return
		}
	}
}

func TestEachSampleSuggestsACommandThatItsReadmeShows(t *testing.T) {
	for _, name := range exampleNames() { // TestDocsCommands runs those.
		shown := shownCommands(fileText(t, inRepository(t, "examples/"+name+"/README.md")))
		if job := exampleJob(name, "examples/"+name); len(shown) == 0 || shown[0].text != "routeproof "+job || !strings.Contains(exampleJob(name, "copy"), " copy") {
			t.Errorf("%s suggests %q", name, job)
		}
	}
}

func TestDocsProgram(t *testing.T) {
	_, program, _ := strings.Cut(fileText(t, inRepository(t, "docs/library.md")), "```go\n")
	program, _, _ = strings.Cut(program, "```")
	path := filepath.Join(t.TempDir(), "main.go")
	saveText(t, path, program)
	printed, _, _ := strings.Cut(runIn(t, inRepository(t, "."), nil, "go", "run", path).must(t), "\n")
	if printed == "" || !strings.Contains(program, "// "+printed+"\n") {
		t.Errorf("the program prints %q, which its comment does not say", printed)
	}
}

// TestHelpExamples runs the examples of the help as far as their flags and number of arguments.
func TestHelpExamples(t *testing.T) {
	word := regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`)
	for _, shown := range append(Command().Commands(), Command()) {
		for line := range strings.Lines(shown.Example) {
			line, _, _ = strings.Cut(line, " |")
			words := word.FindAllString(line, -1)
			if len(words) == 0 || words[0] != "routeproof" {
				continue
			}
			cmd, args, err := Command().Find(words[1:])
			if err == nil {
				err = cmd.ParseFlags(args)
			}
			if err == nil {
				err = cmd.ValidateArgs(cmd.Flags().Args())
			}
			if err != nil {
				t.Errorf("%s: %v", strings.TrimSpace(line), err)
			}
		}
	}
}

func TestDocsLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	for _, path := range docPages(t) {
		for _, match := range link.FindAllStringSubmatch(fileText(t, path), -1) {
			target := filepath.Join(filepath.Dir(path), cmp.Or(match[1], filepath.Base(path)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s links to %s, which does not exist", filepath.Base(path), match[1])
			} else if match[2] != "" && !slices.Contains(anchors(fileText(t, target)), match[2]) {
				t.Errorf("%s links to %s#%s, which is no heading", filepath.Base(path), match[1], match[2])
			}
		}
	}
}

// anchors returns the names by which a page's headings can be linked.
func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN_ -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return names
}

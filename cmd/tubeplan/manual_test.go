package main

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	t.Parallel()
	for _, command := range rootCommand().Commands() {
		mustContain(t, expect(t, exitDone, command.Name(), "--help").stdout, "Examples:", "tubeplan "+command.Name())
	}
}

var (
	fencedBlock = regexp.MustCompile("(?s)```(\\w*)\n(.*?)```")
	commandLine = regexp.MustCompile(`^tubeplan ([^<>#]*?)(?: +< (\S+))?(?: +> (\S+))?( +# exit 1)?$`)
	link        = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInAnchor = regexp.MustCompile(`[^a-z0-9 -]`)
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func pages(t *testing.T) []string {
	t.Helper()
	paths, err := filepath.Glob("../../docs/*.md")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	return append(paths, "../../README.md", "../../examples/README.md")
}

// The commands of a page's "sh" blocks run in order, in a folder that holds only the examples.
// An "output" block shows what the command before it prints.
func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, folder := strings.ReplaceAll(read(t, page), "\\\n", ""), t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			var last outcome
			for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
				switch kind, body := block[1], block[2]; kind {
				case "sh":
					for line := range strings.Lines(body) {
						last = runManualLine(t, folder, strings.TrimSpace(line))
					}
				case "output":
					if printed := last.stderr + last.stdout; !shows(body, printed) {
						t.Errorf("the page shows\n%s\nand the command prints\n%s", body, printed)
					}
				}
			}
		})
	}
}

func runManualLine(t *testing.T, folder, line string) outcome {
	t.Helper()
	parts := commandLine.FindStringSubmatch(line)
	if parts == nil {
		t.Fatalf("this test cannot run %q", line)
	}
	input, want := "", exitDone
	if parts[2] != "" {
		input = read(t, filepath.Join(folder, parts[2]))
	}
	if parts[4] != "" {
		want = exitNegative
	}
	got := executeIn(t, folder, input, strings.Fields(parts[1])...)
	if got.code != want || strings.Contains(got.stdout, `"ok":false`) {
		t.Fatalf("%s: exit %d\n%s%s", line, got.code, got.stdout, got.stderr)
	}
	if parts[3] != "" {
		if err := os.WriteFile(filepath.Join(folder, parts[3]), []byte(got.stdout), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return got
}

var (
	timing  = regexp.MustCompile(`(found in|step \d+,) [\d.]+ s|[\d.]+ [mµ]s\b`)
	numeral = regexp.MustCompile(`\d+(\.\d+)?`)
)

// shows reports whether an excerpt is the whole of a text, timings aside. A line of "..." stands for any lines.
func shows(excerpt, text string) bool {
	mask := func(s string) string {
		s = timing.ReplaceAllString(s, "$1 TIME")
		if runtime.GOARCH != "amd64" { // other processors round otherwise, so a search ends elsewhere
			s = numeral.ReplaceAllString(s, "NUMBER")
		}
		return s
	}
	var pattern strings.Builder
	for line := range strings.Lines(mask(excerpt)) {
		if line == "...\n" {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(regexp.QuoteMeta(line))
		}
	}
	return regexp.MustCompile("^" + pattern.String() + "$").MatchString(mask(text))
}

func TestAnExcerptMayLeaveOutOnlyTimingsAndMarkedLines(t *testing.T) {
	t.Parallel()
	const text = "found in 2.5 s\nsafe yes\nlength 3 m, in 8 s\n"
	for excerpt, want := range map[string]bool{
		"found in 0.9 s\nsafe yes\n...\n":      true,
		"...\nlength 3 m, in 8 s\n":            true,
		"...\nlength 3 m, in 9 s\n":            runtime.GOARCH != "amd64",
		"...\nsafe no\n...\n":                  false,
		"safe yes\n...\n":                      false,
		"...\nsafe yes\n":                      false,
		"found in 2.5 s\nlength 3 m, in 8 s\n": false,
	} {
		if got := shows(excerpt, text); got != want {
			t.Errorf("%q: %t", excerpt, got)
		}
	}
}

// A page that prints a whole example must print it as it is.
func TestTheManualsCartIsTheExample(t *testing.T) {
	t.Parallel()
	_, afterComment, _ := strings.Cut(read(t, "../../examples/cart.yaml"), "\n")
	mustContain(t, read(t, "../../docs/vehicles.md"), "```yaml\n"+afterComment+"```")
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		for _, l := range link.FindAllStringSubmatch(read(t, page), -1) {
			target := page
			if l[1] != "" {
				target = filepath.Join(filepath.Dir(page), l[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if l[2] != "" && !anchors(read(t, target))[l[2]] {
				t.Errorf("%s: %s has no heading %s", page, target, l[2])
			}
		}
	}
}

func anchors(text string) map[string]bool {
	found := map[string]bool{}
	for _, h := range heading.FindAllStringSubmatch(text, -1) {
		found[strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-")] = true
	}
	return found
}

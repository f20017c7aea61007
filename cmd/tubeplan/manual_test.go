package main

import (
	"os"
	"path/filepath"
	"regexp"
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
	shellBlock  = regexp.MustCompile("(?s)```sh\n(.*?)```")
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
	return append(paths, "../../README.md")
}

// The commands of a page's "sh" blocks run in order, in a folder that holds only the examples.
func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, folder := strings.ReplaceAll(read(t, page), "\\\n", ""), t.TempDir()
			if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS("../../examples")); err != nil {
				t.Fatal(err)
			}
			for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
				for line := range strings.Lines(block[1]) {
					runManualLine(t, folder, strings.TrimSpace(line))
				}
			}
		})
	}
}

func runManualLine(t *testing.T, folder, line string) {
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

package maps

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"
)

func TestEveryMessageNamesAnOptionAndNoFlag(t *testing.T) {
	t.Parallel()
	flag, marks := regexp.MustCompile(`"[^"]*[ "(]--[a-z]`), 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || filepath.Base(path) == "advice.go" {
			return err
		}
		text, err := os.ReadFile(path)
		for _, found := range mark.FindAllString(string(text), -1) {
			if marks++; (wording{}).text(found) == found {
				t.Errorf("%s: %s is no option", path, found)
			}
		}
		if found := flag.Find(text); found != nil {
			t.Errorf("%s names a flag: %s", path, found)
		}
		return err
	})
	if err != nil || marks < 100 {
		t.Errorf("%d marks, %v", marks, err)
	}
}

func TestACallerNamesTheOptions(t *testing.T) {
	t.Parallel()
	const table = "x,y,dbh\n1,2,30\n"
	wantRefusal(t, `Options.Columns ("diameter=dbh:cm")`, Options{}, table)
	settings := Options{Mention: func(m Mention) string { return "the setting " + m.Field }}
	wantRefusal(t, "the setting Columns", settings, table)
	mustImport(t, settings, "x,y\n1,2\n").wantNote(Assumed, 1, "(the setting DefaultRadius)")
	if _, err := Load("testdata/absent.csv", settings); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestAReaderOpensOnlyTheFilesThatItIsGiven(t *testing.T) {
	t.Parallel()
	const name = "testdata/cases/pink.yaml"
	text := sampleText(t, "cases/pink.yaml")
	if _, err := Read(name, strings.NewReader(text), Options{}); err == nil || !strings.Contains(err.Error(), "no other files") {
		t.Errorf("got %v", err)
	}
	files := fstest.MapFS{"hall/pink.png": {Data: []byte(sampleText(t, "cases/pink.png"))}}
	result, err := Merge([]Source{{Name: "hall/pink.yaml", Reader: strings.NewReader(text), Files: files}}, Options{})
	if got, want := readBack(t, result, err).JSON, importFiles(t, Options{}, name).JSON; !bytes.Equal(got, want) {
		t.Errorf("got %s, want %s", got, want)
	}
	broken := iotest.ErrReader(io.ErrClosedPipe)
	if _, err := Read("pipe", broken, Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}

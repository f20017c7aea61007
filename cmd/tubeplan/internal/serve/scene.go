package serve

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/tubeplan/tubeplan/internal/files/textfile"
	"github.com/tubeplan/tubeplan/scenarios"
)

// LoadScene loads a built-in scene or a file, for a request and a command alike.
// Given another kind of file, it says what to do with that.
func LoadScene(name string) (*scenarios.Scene, error) {
	scene, err := scenarios.Load(name)
	if err != nil {
		return nil, mistaken(name, opening(name), err)
	}
	return scene, nil
}

// opening returns the first text of a regular file, or nothing.
func opening(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := textfile.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	text, _ := io.ReadAll(io.LimitReader(textfile.NewReader(file), 1<<16)) // as much as can be read will do
	return string(text)
}

// hasKey matches JSON or YAML with one of some keys, at any depth, whether or not it parses.
func hasKey(keys string) func(string) bool {
	return regexp.MustCompile(`(?im)(^|[{,])\s*["']?(` + keys + `)["']?\s*:`).MatchString
}

var (
	ofScene = hasKey("region|start|goals?|obstacles")
	ofBound = hasKey("model_file")
	ofModel = hasKey("equations|multirotor")
	ofPlan  = hasKey("segments")
	// ofMap has a key of GeoJSON, a ROS map, a mission, a Dynobench problem, glTF, and Overpass's and Esri's JSON.
	ofMap = hasKey("features|coordinates|image|fileType|environment|asset|elements|spatialReference")
	// A Dynobench problem has a scene's keys too, but no version.
	ofVersioned = hasKey("version")
)

// mistaken returns the error for a text that was refused as a scene. One that was meant as a scene keeps its own.
func mistaken(name, text string, refusal error) error {
	const advice = "tubeplan import makes a scene of it"
	switch extension := strings.ToLower(filepath.Ext(name)); {
	case text == "":
	case ofBound(text):
		return fmt.Errorf("%s is a bound, and not a scene", name)
	case ofScene(text) && (ofVersioned(text) || !ofMap(text)):
	case ofMap(text):
		return fmt.Errorf("%s is a map, and not a scene: %s", name, advice)
	case ofModel(text):
		return fmt.Errorf("%s is a vehicle's model, and not a scene: make its bound with tubeplan synth", name)
	case ofPlan(text):
		return fmt.Errorf("%s is a saved plan, and not a scene", name)
	case !ofVersioned(text) && !slices.Contains([]string{"", ".json", ".yaml", ".yml"}, extension):
		return fmt.Errorf("%w; if it is a map, %s", refusal, advice)
	}
	return refusal
}

// parseScene reads a scene that is given within a request.
func parseScene(text []byte) (*scenarios.Scene, error) {
	scene, err := scenarios.Parse(requestName, text)
	if err != nil {
		return nil, mistaken("scene", string(text[:min(len(text), 1<<16)]), errors.New("scene: "+message(err)))
	}
	return scene, nil
}

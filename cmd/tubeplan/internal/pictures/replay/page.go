// Package replay writes a flight as one web page that needs no network.
//
// The page's own policy forbids every request, and whatever comes from a scene
// reaches it only as JSON and is shown only as text. Its scripts are the modules
// in page/, as they are: an import map holds each as a data: address under the
// name #file, so there is no build step.
//
// .ci/browser checks the modules' types and lint, and runs the tests in browser/
// in Chromium and Firefox. After it, "npm run picture" in this folder makes the
// manual's screenshot again.
package replay

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"io/fs"
	"strings"

	"github.com/tubeplan/tubeplan/cmd/tubeplan/internal/pictures/recording"
)

var (
	//go:embed page/*.js
	modules embed.FS
	//go:embed page/index.html
	markup string
	//go:embed page/style.css
	style string
	//go:embed third_party/three/three.min.js
	three string
	//go:embed third_party/three/LICENSE
	threeLicence string
)

// Outcome is what the command said of the flight.
type Outcome struct {
	// Report is its summary, as lines of text.
	Report string
	// Fault is empty if the vehicle reached its goal safely.
	Fault string
	// Warnings has all that it warned of.
	Warnings []string
}

// Write writes the page of a recording, which need have no plan and no flight.
func Write(w io.Writer, r *recording.Recording, outcome Outcome) error {
	// Marshal escapes <, > and &, so no text can end the element that holds it.
	data, err := json.Marshal(newFlight(r, outcome))
	if err != nil {
		return err
	}
	imports, err := importMap(!r.Scene.Planar)
	if err != nil {
		return err
	}
	const start = `import "#main";`
	policy := fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src %s; script-src data: %s %s",
		digest(style), digest(imports), digest(start))
	_, err = strings.NewReplacer(
		"@policy@", policy,
		"@title@", html.EscapeString(r.Title()),
		"<!--style-->", "<style>"+style+"</style>",
		"<!--scripts-->", `<script type="application/json" id="flight">`+string(data)+"</script>\n"+
			`<script type="importmap">`+imports+"</script>\n"+`<script type="module">`+start+"</script>",
	).WriteString(w, markup)
	return err
}

// importMap leaves out three.js, and the modules that use it, unless the scene is spatial.
func importMap(spatial bool) (string, error) {
	imports := map[string]string{}
	if spatial {
		imports["#three"] = address("/*! three.js\n" + threeLicence + "*/\n" + three)
	}
	files, err := fs.ReadDir(modules, "page")
	if err != nil {
		return "", err
	}
	for _, file := range files {
		source, err := modules.ReadFile("page/" + file.Name())
		if err != nil {
			return "", err
		}
		if spatial || !strings.HasPrefix(file.Name(), "space-") {
			imports["#"+strings.TrimSuffix(file.Name(), ".js")] = address(string(source))
		}
	}
	text, err := json.Marshal(map[string]map[string]string{"imports": imports})
	return string(text), err
}

// address escapes only what a data: address would lose or misread, which takes
// far less room than base64.
func address(source string) string {
	return "data:text/javascript;charset=utf-8," +
		strings.NewReplacer("%", "%25", "#", "%23", "\n", "%0A", "\r", "", "\t", "%09").Replace(source)
}

// digest names an inline element for the page's policy. A browser reads CR LF as LF.
func digest(text string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(text, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

package boundfile

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strings"

	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/model"
)

type fileJSON struct {
	Version   int                   `json:"version"`
	Model     string                `json:"model"`
	Set       map[string]float64    `json:"set,omitempty"`
	Smoothing float64               `json:"smoothing,omitempty"`
	Method    string                `json:"method,omitempty"`
	Wind      float64               `json:"wind"`
	Rate      float64               `json:"rate"`
	Delay     float64               `json:"delay,omitempty"`
	Noise     map[string]float64    `json:"noise,omitempty"`
	Ranges    map[string][2]float64 `json:"ranges,omitempty"`
	Contains  [][]float64           `json:"contains,omitempty"`
	ModelFile []string              `json:"model_file"`
	*polynomialJSON
	Multirotor *multirotorJSON `json:"multirotor,omitempty"`
}

// polynomialJSON is the part of the file of a bound that is proven by sums of squares.
type polynomialJSON struct {
	Center   []float64            `json:"center"`
	Shape    [][]float64          `json:"shape"`
	V        poly.Poly            `json:"V"`
	Feedback map[string]poly.Poly `json:"feedback"`
	Schedule *dynamics.Schedule   `json:"feedforward,omitempty"`
	Proof    proofJSON            `json:"proof"`
}

type proofJSON struct {
	Order        int                        `json:"order"`
	Fitted       bool                       `json:"fitted,omitempty"`
	Ends         bool                       `json:"ends,omitempty"`
	Sides        int                        `json:"sides,omitempty"`
	Weights      []float64                  `json:"weights,omitempty"`
	HoldError    []float64                  `json:"hold_error,omitempty"`
	Decay        float64                    `json:"decay,omitempty"`
	Reserve      float64                    `json:"reserve,omitempty"`
	Certificates map[string]certificateJSON `json:"certificates"`
}

type certificateJSON struct {
	Squares           []poly.Poly `json:"squares,omitempty"`
	MultiplierSquares []poly.Poly `json:"multiplier_squares,omitempty"`
	Multiplier        poly.Poly   `json:"multiplier,omitempty"`
}

// Ranges returns the ranges of constants as a file has them.
func Ranges(c model.Conditions) map[string][2]float64 {
	ranges := map[string][2]float64{}
	for name, within := range c.Ranges {
		ranges[name] = [2]float64{within.Lo, within.Hi}
	}
	return ranges
}

// numberList matches an indented list of numbers. No string can, as a string holds no raw line break.
var numberList = regexp.MustCompile(`\[\n[-+0-9.e,\s]*\]`)

// Marshal returns the record's file, with every number exact and each polynomial on one line.
func (r *Record) Marshal() ([]byte, error) {
	conditions := r.Model.Conditions()
	source := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(r.Model.Source())
	file := fileJSON{
		Version: version, Model: r.Model.Name(), Set: r.Model.Overrides(), Smoothing: r.Model.Smoothing(), Method: r.Method,
		Wind: conditions.Wind, Rate: conditions.Rate, Delay: conditions.Delay, Noise: conditions.Noise, Ranges: Ranges(conditions),
		ModelFile: strings.Split(strings.TrimSuffix(source, "\n"), "\n"),
	}
	if r.Multirotor != nil {
		file.Multirotor = newMultirotorJSON(r.Multirotor)
	} else {
		r.addPolynomials(&file)
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(file); err != nil {
		return nil, err
	}
	return numberList.ReplaceAllFunc(text.Bytes(), func(list []byte) []byte { return bytes.Join(bytes.Fields(list), nil) }), nil
}

func (r *Record) addPolynomials(file *fileJSON) {
	c := r.Candidate
	file.Wind, file.Rate, file.Contains = c.Wind, c.Rate, c.Contains
	file.polynomialJSON = &polynomialJSON{
		Center: c.Center, Shape: c.Shape, V: c.V, Feedback: map[string]poly.Poly{}, Schedule: r.Model.Schedule(),
		Proof: proofJSON{c.Order, c.Fitted, c.Ends, c.Sides, c.Weights, c.HoldError, c.Decay, c.Reserve, map[string]certificateJSON{}},
	}
	if file.Delay == 0 && file.Smoothing == 0 && !c.Dissipative() && !c.Fitted && !c.Ends && len(file.Noise)+len(file.Ranges) == 0 {
		file.Version = 1
	}
	for j, name := range r.Model.Controls() {
		file.Feedback[name] = append(poly.Poly{}, c.Feedback[j]...)
	}
	for name, cert := range r.Proof {
		file.Proof.Certificates[name] = certificateJSON(cert)
	}
}

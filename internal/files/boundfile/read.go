// Package boundfile reads and writes a bound's file. It checks the file's form,
// and leaves its truth to package proof. docs/bounds.md describes the format.
package boundfile

import (
	"strings"

	"github.com/golang/geo/r1"

	"github.com/tubeplan/tubeplan/internal/files/document"
	"github.com/tubeplan/tubeplan/internal/proof"
	"github.com/tubeplan/tubeplan/internal/proof/dynamics"
	"github.com/tubeplan/tubeplan/internal/proof/multirotor"
	"github.com/tubeplan/tubeplan/internal/proof/poly"
	"github.com/tubeplan/tubeplan/model"
)

// version is the newest format. A bound that needs nothing of it is written as version 1.
const version = 2

// MaxSize is the most bytes in a bound's file.
const MaxSize = document.MaxSize

// Record is everything in a bound's file.
type Record struct {
	Model *model.Model
	// Method names the search that found the bound. The proof does not depend on it.
	Method    string
	Candidate *proof.Candidate
	Proof     proof.Proof
	// Multirotor takes the place of those two, for a model that is one.
	Multirotor *multirotor.Candidate
}

// IsPlain reports whether a document gives V as an expression, and so has no proof.
func IsPlain(root document.Node) bool {
	if !root.IsMapping() {
		return false
	}
	for _, entry := range root.Entries() {
		if strings.EqualFold(entry.Key, "V") {
			return !entry.Value.IsList()
		}
	}
	return false
}

// Read takes a record from the root of a document.
func Read(root document.Node) (*Record, error) {
	if IsPlain(root) {
		root.Failf("this is a plain V and K with no proof, so it cannot be used as a bound; tubeplan verify can hunt for a counterexample to it")
	}
	root.Version(version)
	common := []string{"version", "model", "set", "smoothing", "method", "wind", "rate", "delay", "noise", "ranges", "model_file"}
	if root.Pick("multirotor").Optional("multirotor").Present() {
		return readMultirotor(root.Fields(append(common, "multirotor")...))
	}
	file := root.Fields(append(common, "contains", "center", "shape", "V", "feedback", "feedforward", "proof")...)
	file.Require("model", "center", "shape", "V", "feedback", "proof", "model_file")
	m := readModel(file)
	if root.Err() != nil {
		return nil, root.Err()
	}
	c := &proof.Candidate{
		Wind: m.Conditions().Wind, Rate: m.Conditions().Rate,
		Contains: rows[[]float64](file.Optional("contains")),
		Center:   file.Required("center").Numbers(), Shape: rows[[]float64](file.Required("shape")),
		V: file.Required("V").Numbers(),
	}
	feedback := file.Required("feedback").Fields(m.Controls()...)
	for _, name := range m.Controls() {
		c.Feedback = append(c.Feedback, feedback.Required(name).Numbers())
	}
	record := &Record{Model: m, Method: file.Optional("method").Text(), Candidate: c, Proof: readProof(file.Required("proof"), c)}
	if root.Err() != nil {
		return nil, root.Err()
	}
	return record, nil
}

func rows[Row ~[]float64](at document.Node) (list []Row) {
	for _, row := range at.List() {
		list = append(list, row.Numbers())
	}
	return list
}

// Overrides reads a mapping from a model's constants to their values.
func Overrides(at document.Node) map[string]float64 {
	overrides := map[string]float64{}
	for _, entry := range at.Entries() {
		overrides[entry.Key] = entry.Value.Number()
	}
	return overrides
}

func readModel(file document.Fields) *model.Model {
	var source strings.Builder
	at := file.Required("model_file")
	for _, line := range at.List() {
		source.WriteString(line.Text() + "\n")
	}
	name, overrides := file.Required("model").Text(), Overrides(file.Optional("set"))
	if file.Err() != nil {
		return nil
	}
	m, err := model.Parse("line", []byte(source.String()), overrides)
	if err != nil {
		at.Failf("%w", err)
		return nil
	}
	if m.Name() != name {
		file.Required("model").Failf("the bound names the model %q, but carries %q", name, m.Name())
	}
	return under(file, m)
}

// under returns the model under the conditions, smoothing and feed-forward at the top of a file, in place of its own.
func under(file document.Fields, m *model.Model) *model.Model {
	c := model.Conditions{
		Wind: file.Optional("wind").Number(), Rate: file.Optional("rate").Number(), Delay: file.Optional("delay").Number(),
		Noise: Overrides(file.Optional("noise")), Ranges: map[string]r1.Interval{},
	}
	for _, entry := range file.Optional("ranges").Entries() {
		if ends := entry.Value.Numbers(); len(ends) == 2 {
			c.Ranges[entry.Key] = r1.Interval{Lo: ends[0], Hi: ends[1]}
		} else {
			entry.Value.Failf("a range reads like [1.9, 2.1]")
		}
	}
	m, err := m.With(c)
	if err == nil {
		m, err = m.WithSmoothing(file.Optional("smoothing").Number())
	}
	if err == nil {
		m, err = m.Scheduled(readSchedule(file.Optional("feedforward")))
	}
	if err != nil {
		file.Failf("%w", err)
	}
	return m
}

func readSchedule(at document.Node) *dynamics.Schedule {
	if !at.Present() {
		return nil
	}
	fields := at.Fields("gains", "residual")
	schedule := &dynamics.Schedule{Gains: map[string][]float64{}, Residual: Overrides(fields.Optional("residual"))}
	for _, entry := range fields.Required("gains").Entries() {
		schedule.Gains[entry.Key] = entry.Value.Numbers()
	}
	return schedule
}

// readProof also fills in how c's claims are put.
func readProof(at document.Node, c *proof.Candidate) proof.Proof {
	fields := at.Fields("order", "fitted", "ends", "sides", "weights", "hold_error", "decay", "reserve", "certificates")
	c.Order, c.Sides = fields.Required("order").Int(), fields.Optional("sides").Int()
	c.Weights, c.HoldError = fields.Optional("weights").Numbers(), fields.Optional("hold_error").Numbers()
	c.Fitted, c.Ends = fields.Optional("fitted").Bool(), fields.Optional("ends").Bool()
	c.Decay, c.Reserve = fields.Optional("decay").Number(), fields.Optional("reserve").Number()
	certificates := proof.Proof{}
	for _, entry := range fields.Required("certificates").Entries() {
		cert := entry.Value.Fields("squares", "multiplier_squares", "multiplier")
		certificates[entry.Key] = proof.Certificate{
			Squares:           squares(cert.Optional("squares")),
			MultiplierSquares: squares(cert.Optional("multiplier_squares")),
			Multiplier:        cert.Optional("multiplier").Numbers(),
		}
	}
	return certificates
}

// squares reads the rows of a Gram matrix's factor. A factor needs no more rows
// than columns, which keeps the cost of checking it in step with its size.
func squares(at document.Node) []poly.Poly {
	list, widest := rows[poly.Poly](at), 0
	for _, row := range list {
		widest = max(widest, len(row))
	}
	if len(list) > widest {
		at.Failf("there are %d squares, more than the %d terms of the longest", len(list), widest)
	}
	return list
}

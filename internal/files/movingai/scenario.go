package movingai

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Problem is one line of a scenario file.
type Problem struct {
	// Map is the map's file, as the scenario file names it.
	Map         string
	Planar      bool
	Start, Goal Cell
	// Length is that of the shortest path from cell to neighbouring cell, in cells.
	Length float64
	// Bucket groups a grid's problems by their lengths. A voxel map's have none.
	Bucket int
	// Size is the grid's width and height, as the problem expects them. A voxel map's problems give none.
	Size [2]int
}

var opensScenarios = regexp.MustCompile(`(?i)^\s*version[ \t]+1(\.0)?[ \t]*[\r\n]`).Match

// DetectScenarios reports whether a text starts as a scenario file does.
func DetectScenarios(head []byte) bool { return opensScenarios(head) }

// DecodeScenarios reads a .scen or a .3dscen file, whose lines end in "\n".
func DecodeScenarios(text []byte) ([]Problem, error) {
	if !opensScenarios(text) {
		return nil, errors.New(`not a Moving AI scenario file, which starts with "version 1"`)
	}
	in := &lines{rest: text}
	in.next()
	var problems []Problem
	voxelMap := ""
	for in.next() {
		words := strings.Fields(in.line)
		var p Problem
		var err error
		switch {
		case voxelMap != "":
			p, err = voxelProblem(in, words, voxelMap)
		case problems == nil && len(words) < gridColumns && !isNumber(words[len(words)-1]):
			voxelMap = in.line
			continue
		default:
			p, err = gridProblem(in, words)
		}
		if err != nil {
			return nil, err
		}
		problems = append(problems, p)
	}
	if problems == nil {
		return nil, errors.New("the file holds no problem")
	}
	return problems, nil
}

const gridColumns, voxelColumns = 9, 8

// gridProblem reads a bucket, a map, its width and height, a start, a goal and a length.
func gridProblem(in *lines, words []string) (Problem, error) {
	if len(words) < gridColumns {
		return Problem{}, in.errorf("a problem has %d columns, not %d", gridColumns, len(words))
	}
	last := len(words) - 1 // the map's name may hold spaces
	var n [7]int
	if err := in.integers(slices.Concat(words[:1], words[last-6:last]), n[:], 0); err != nil {
		return Problem{}, err
	}
	length, err := in.length(words[last])
	return Problem{
		Map: strings.Join(words[1:last-6], " "), Planar: true, Bucket: n[0], Size: [2]int{n[1], n[2]},
		Start: Cell{n[3], n[4], 0}, Goal: Cell{n[5], n[6], 0}, Length: length,
	}, err
}

// voxelProblem reads a start, a goal, a length, and its ratio to the distance with no obstacles.
func voxelProblem(in *lines, words []string, name string) (Problem, error) {
	if len(words) != voxelColumns {
		return Problem{}, in.errorf("a problem has %d columns, not %d", voxelColumns, len(words))
	}
	var n [6]int
	if err := in.integers(words[:6], n[:], 0); err != nil {
		return Problem{}, err
	}
	length, err := in.length(words[6])
	return Problem{Map: name, Start: Cell(n[:3]), Goal: Cell(n[3:]), Length: length}, err
}

func isNumber(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return err == nil
}

func (in *lines) length(word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(x >= 0) || math.IsInf(x, 0) {
		return 0, in.errorf("expected a length, not %.20q", word)
	}
	return x, nil
}

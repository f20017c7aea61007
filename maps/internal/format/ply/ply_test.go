package ply

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/tubeplan/tubeplan/internal/testkit/sharedtest"
	ft "github.com/tubeplan/tubeplan/maps/internal/format/internal/formattest"
	"github.com/tubeplan/tubeplan/maps/internal/format/pcd"
)

// The faces come first, and among properties that are to be skipped.
const declared = " 1.0\ncomment é\nelement face 1\nproperty uchar flags\nproperty list uchar short vertex_index\nproperty list uchar uchar texcoord\n" +
	"element vertex 4\nproperty short z\nproperty uchar red\nproperty char x\nproperty float y\nelement camera 1\nproperty uchar focal\nend_header\n"

const (
	asText = "ply\nformat ascii" + declared + "9 4 0 1 2 3 1 9\n5 9 0 0\n5 9 -1 0\n5 9 -1 2\n5 9 0 2\n9\n"
	little = "ply\nformat binary_little_endian" + declared + "9\x04\x00\x00\x01\x00\x02\x00\x03\x00\x019" +
		"\x05\x009\x00\x00\x00\x00\x00" + "\x05\x009\xFF\x00\x00\x00\x00" + "\x05\x009\xFF\x00\x00\x00\x40" + "\x05\x009\x00\x00\x00\x00\x40" + "9"
	big = "ply\nformat binary_big_endian" + declared + "9\x04\x00\x00\x00\x01\x00\x02\x00\x03\x019" +
		"\x00\x059\x00\x00\x00\x00\x00" + "\x00\x059\xFF\x00\x00\x00\x00" + "\x00\x059\xFF\x40\x00\x00\x00" + "\x00\x059\x00\x40\x00\x00\x00" + "9"
	vertices = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
	square   = "end_header\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n"
	strips   = vertices + "element tristrips 1\nproperty list int int vertex_indices\nelement edge 1\nproperty int vertex1\nproperty int vertex2\n" + square + "6 0 1 2 3 -1 0\n0 3\n"
)

func TestEveryEncodingGivesTheSameMesh(t *testing.T) {
	t.Parallel()
	for _, content := range []string{asText, little, big, strings.ReplaceAll(little, "\n", "\r\n")} {
		ft.SamePoints(t, ft.Corners(ft.Must(t, Decode, content)), ft.Points(0, 0, 5, -1, 0, 5, -1, 2, 5, 0, 0, 5, -1, 2, 5, 0, 2, 5), 0)
		ft.RefusesEveryCut(t, Decode, content, 1)
	}
}

func TestStripsEdgesAndClouds(t *testing.T) {
	t.Parallel()
	ft.SamePoints(t, ft.Corners(ft.Must(t, Decode, strips)), ft.Points(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 0, 1, 1, 0, 1, 1, 0), 0)
	ft.SamePoints(t, ft.Must(t, Decode, vertices+"element face 0\n"+square).Points, ft.Points(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0), 0)
}

func TestRefusals(t *testing.T) {
	ft.Refuses(t, Decode, map[string]string{
		strings.Replace(little, "vertex 4", "vertex 40000000", 1):                                      "promises 40000000",
		strings.Replace(asText, "0 1 2 3", "0 1 2 4", 1):                                               "not among the file's 4",
		strings.Replace(asText, "-1 2", "nan 2", 1):                                                    "not finite",
		strings.Replace(asText, "camera", "sphere", 1):                                                 `"sphere" may hold geometry`,
		strings.Replace(asText, "vertex_index", "corners", 1):                                          "needs a list vertex_indices",
		strings.Replace(asText, "char x", "char u", 1):                                                 "needs x, y and z",
		vertices + square + "2 2 2\n":                                                                  "more than its header counts",
		little + "more":                                                                                "more than its header counts",
		vertices + "property float scale_0\nproperty float rot_0\n" + square + strings.Repeat(" ", 20): "Gaussian splats",
	})
}

func TestARealCloudAgreesWithPCL(t *testing.T) {
	t.Parallel()
	path, dir := sharedtest.Path(t, "data/clouds/source.ply"), t.TempDir()
	points := ft.Must(t, Decode, ft.Read(t, path)).Points
	if len(points) != 69792 {
		t.Fatalf("%d points", len(points))
	}
	cloud, back := filepath.Join(dir, "a.pcd"), filepath.Join(dir, "b.ply")
	ft.Run(t, "pcl_ply2pcd", path, cloud)
	ft.SamePoints(t, points, ft.Must(t, pcd.Decode, ft.Read(t, cloud)).Points, 0)
	for _, format := range []string{"0", "1"} {
		ft.Run(t, "pcl_pcd2ply", "-format", format, cloud, back)
		ft.SamePoints(t, ft.Must(t, Decode, ft.Read(t, back)).Points, points, 1e-5)
	}
}

func FuzzDecode(f *testing.F) { ft.Fuzz(f, Decode, asText, little, big, strips) }

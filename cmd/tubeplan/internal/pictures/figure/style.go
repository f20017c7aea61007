package figure

import (
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours are those of the replay page.
var (
	paper       = rgb(0xffffff)
	ink         = rgb(0x1d2733)
	edge        = rgb(0x55636f)
	faint       = rgb(0xaab5c0)
	pale        = rgb(0xe2e6e8)
	alarm       = rgb(0xc0212d)
	planColour  = rgb(0x14509e)
	clearColour = rgb(0x3d9bf0)
	boundColour = rgb(0x1c6fd1)
	flownColour = rgb(0xe8541e)
	otherColour = rgb(0xf2a37f)
	goalColour  = rgb(0xe5a800)
	lowColour   = rgb(0x86be8c)
	wallColour  = rgb(0x6b7888)
	floorColour = rgb(0xe2ecde)
	highColour  = rgb(0xaab5c6)
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func sheer(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(0xff * opacity)
	return c
}

// tinted goes from the colour of low obstacles at 0 to that of high ones at 1.
func tinted(tint float64) color.NRGBA {
	mix := func(low, high uint8) uint8 { return uint8(float64(low) + tint*(float64(high)-float64(low))) }
	return color.NRGBA{R: mix(lowColour.R, highColour.R), G: mix(lowColour.G, highColour.G), B: mix(lowColour.B, highColour.B), A: 0xff}
}

func solid(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

func dashed(c color.Color) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: 0.8, Dashes: []vg.Length{4, 3}}
}

func lettering(size vg.Length, c color.Color) draw.TextStyle {
	return draw.TextStyle{Color: c, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: text.Plain{Fonts: font.DefaultCache}}
}

// fitted cuts a line to a width, and blanks what XML or a single line cannot hold.
func fitted(style draw.TextStyle, line string, width vg.Length) string {
	const longest = 400
	letters := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, line))
	letters = letters[:min(len(letters), longest)]
	for len(letters) > 1 && style.Width(string(letters)) > width {
		letters = append(letters[:len(letters)-2], '…')
	}
	return string(letters)
}

// newPanel returns empty axes with their labels.
func newPanel(x, y string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.TextStyle.Font, p.Title.TextStyle.Color, p.Title.Padding = lettering(10, ink).Font, ink, 3
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = lettering(10, ink).Font, ink
		axis.Tick.Label.Font, axis.Tick.Label.Color = lettering(8, edge).Font, edge
		axis.LineStyle, axis.Tick.LineStyle = solid(edge, 0.6), solid(edge, 0.6)
		axis.Padding, axis.Label.Padding, axis.Tick.Length, axis.Tick.Marker = 0, 3, 3, plot.TickerFunc(roundTicks)
	}
	return p
}

// roundTicks keeps every digit that tells ticks apart, even 4000 km from the origin.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	const most = 8
	power := math.Floor(math.Log10((high - low) / most))
	step := math.Pow(10, power)
	for _, factor := range []float64{2, 2.5, 2} { // 1, 2, 5, 10
		if (high-low)/step > most {
			step *= factor
		}
	}
	for k := range most + 1 {
		value := (math.Ceil(low/step) + float64(k)) * step
		label := strconv.FormatFloat(value, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
		if step >= 1e6 {
			label = strconv.FormatFloat(value, 'g', 3, 64)
		}
		if value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: strings.Replace(label, "-", "−", 1)})
		}
	}
	return ticks
}

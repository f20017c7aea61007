package occupancy

import "math"

// angleSlack is more than atan2 is ever off, in radians.
const angleSlack = 2e-5

// atan2 is quick where math.Atan2 is exact. It is formula 4.4.47 of Abramowitz and Stegun.
func atan2(y, x float64) float64 {
	// The tangent of the angle from the diagonal is within ±1 over the whole quadrant.
	across, along := math.Abs(y), math.Abs(x)+1e-300
	t := (across - along) / (across + along)
	u := t * t
	angle := math.Pi/4 + t*(0.9998660-0.3302995*u+u*u*(0.1801410-0.0851330*u+0.0208351*u*u))
	if x < 0 {
		angle = math.Pi - angle
	}
	if y < 0 {
		return -angle
	}
	return angle
}

// asinAbove is at least asin x, for x from 0 to 1, by the convexity of (asin x)/x in x².
func asinAbove(x float64) float64 { return x * (1 + (math.Pi/2-1)*x*x) }

// floor is for numbers that fit an int.
func floor(x float64) int { return int(math.Floor(x)) }

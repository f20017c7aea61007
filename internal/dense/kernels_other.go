//go:build !amd64 || purego

package dense

var (
	mulRows      = mulRowsGo
	substitute   = substituteGo
	mulVec       = mulVecGo
	mulVecTrans  = mulVecTransGo
	addScaled    = addScaledGo
	laneProducts = laneProductsGo
)

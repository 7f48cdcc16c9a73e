package report

import (
	"math"

	"hashtomin/internal/output/census"
)

// A drawing is 300 units wide and 130 high. Each side's nodes stand on a ring,
// with its end of the bridge facing the other's.
const (
	middleX, middleY = 150, 65
	halfBridge       = 32
	widestRing       = 54
)

// drawing is a bridge, laid out.
type drawing struct {
	census.Bridge
	Rings [2]ring
}

type ring struct {
	census.Side
	Nodes []drawnNode
	Lines [][2]drawnNode
}

type drawnNode struct {
	ID   string
	X, Y float64
}

func drawBridges(bridges []census.Bridge) (drawings []drawing) {
	for _, b := range bridges {
		drawings = append(drawings, drawing{b, [2]ring{layOut(b.Sides[0], -1), layOut(b.Sides[1], +1)}})
	}
	return drawings
}

// layOut puts a side to the left or right, by the sign of outward. Nodes go
// above and below by turns, so that those nearer to the bridge are drawn nearer.
func layOut(side census.Side, outward float64) ring {
	r, count := ring{Side: side}, float64(len(side.Members))
	radius := min(widestRing, 12+6*count)
	for i, id := range side.Members {
		angle := 2 * math.Pi * float64((i+1)/2) / count
		if i%2 == 1 {
			angle = -angle
		}
		r.Nodes = append(r.Nodes, drawnNode{
			ID: id,
			X:  math.Round(middleX + outward*(halfBridge+radius*(1-math.Cos(angle)))),
			Y:  math.Round(middleY + radius*math.Sin(angle)),
		})
	}
	for _, e := range side.Edges {
		r.Lines = append(r.Lines, [2]drawnNode{r.Nodes[e[0]], r.Nodes[e[1]]})
	}
	return r
}

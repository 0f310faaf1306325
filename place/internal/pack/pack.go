// Package pack chooses an option for each item so that no row is overloaded and
// the cost is least. It knows nothing of networks: an item is a demand, an
// option one of its routes and a row an arc.
//
// Sizes and rooms are whole numbers held in float64, so sums of them are exact.
package pack

// A Problem is read-only once it is built, and safe for concurrent use.
type Problem struct {
	Items []Item
	Rows  []Row
}

// A Row is a resource that options load.
type Row struct {
	Room float64
	// Price estimates what a unit of room is worth.
	Price float64
	// Capacity is what the peak measures the row against, of which Used is already taken; 0 if it does not count.
	Capacity, Used float64
	// Soft lets Anneal overload the row, at a cost of 1 for each unit. Its room need not be whole.
	Soft bool
}

// An Item is an amount that must be spread over at most Pieces of its options.
type Item struct {
	Size    float64
	Pieces  int
	Options []Option
}

// An Option is one way to carry an item.
type Option struct {
	Rows []int32
	Cost float64 // of each unit
	// Bias steers Anneal as if it were part of Cost, but does not count in which choice is best.
	Bias float64
	// Whole options take all of an item or none of it.
	Whole bool
}

// A Piece is the amount of an item on one of its options.
type Piece struct {
	Option int32
	Amount float64
}

// A Choice holds the pieces of each item.
type Choice [][]Piece

// Cost returns the cost of a choice.
func (p *Problem) Cost(choice Choice) float64 {
	var cost float64
	for i, pieces := range choice {
		for _, piece := range pieces {
			cost += piece.Amount * p.Items[i].Options[piece.Option].Cost
		}
	}
	return cost
}

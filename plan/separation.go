package plan

// A Separation is the closest approach of two paths, beyond the demand's end radius.
type Separation struct {
	Metres float64 `json:"metres"`
	// Lon and Lat are midway across it.
	Lon float64 `json:"lon"`
	Lat float64 `json:"lat"`
	// Links come that close. For a row of a group, the first is its own.
	Links [2]string `json:"links"`
}

// Close reports whether the paths come within 25 m, the usual separation in a contract. Reports warn of that.
func (s *Separation) Close() bool { return s.Metres < 25-0.001 }

// A Duct is two links that run close together, so that one digger could cut both.
type Duct struct {
	ID    string    `json:"id"`
	Links [2]string `json:"links"`
	// Metres is the lesser of their lengths near each other, on the WGS 84 ellipsoid.
	Metres float64 `json:"metres"`
	// Gap is their closest approach in metres, and Lon and Lat are midway across it.
	Gap float64 `json:"gap"`
	Lon float64 `json:"lon"`
	Lat float64 `json:"lat"`
}

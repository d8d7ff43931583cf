package age

// Coarsen returns the grid with fewer bounds: a group that does not start at a
// bound to be kept is merged with the one before it. The first bound always stays.
func (g Grid) Coarsen(keep func(bound float64) bool) Grid {
	var coarse Grid
	for i, group := range g {
		if i == 0 || keep(group.Start) {
			coarse = append(coarse, group)
		} else {
			coarse[len(coarse)-1].Width += group.Width
		}
	}
	return coarse
}

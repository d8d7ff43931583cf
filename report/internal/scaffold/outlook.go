package scaffold

// A forecast is proposed for a series of at least leastYears dates.
const leastYears = 10

// outlook returns the forecast of one population, if its series is long enough.
func (p *proposal) outlook(whole *candidate, s *subject) []*candidate {
	if len(s.years) < leastYears || s.Overlapping() {
		return nil
	}
	forecast := derived(leeCarter, leeCarter, titles[leeCarter], s.Name,
		"where: {year: latest-39..latest}", "adjust: e0", "jump_off: observed")
	return []*candidate{forecast}
}

package present

// Works that kinds of several subjects cite.
const (
	Preston2001 = "Preston, S. H., Heuveline, P. and Guillot, M. (2001). " +
		"Demography: Measuring and Modeling Population Processes."
	CoaleDemeny1966 = "Coale, A. J. and Demeny, P. (1966). Regional Model Life Tables and Stable Populations."
	Chiang1984      = "Chiang, C. L. (1984). The Life Table and Its Applications."
	Thatcher1998    = "Thatcher, A. R., Kannisto, V. and Vaupel, J. W. (1998). " +
		"The Force of Mortality at Ages 80 to 120."
	SriLanka1978 = "Department of Census and Statistics (1978). Life Tables 1970-1972 Sri Lanka."
)

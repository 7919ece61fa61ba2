# The chain that solvent-chain.prm and solvent-column.prm share. Units: days, g/m^3.
# The half-lives and retardations are invented. A yield is the daughter's molar mass over its parent's.

set Constants = half_life = 1, R = 1, c0 = 0

subsection Species PCE
  set Constants = half_life = 700, R = 2.5, c0 = 100
end

subsection Species TCE
  set Constants = half_life = 400, R = 1.8
  set Parent    = PCE
  set Yield     = 131.4 / 165.8
end

subsection Species DCE
  set Constants = half_life = 500, R = 1.4
  set Parent    = TCE
  set Yield     = 96.9 / 131.4
end

# Vinyl chloride.
subsection Species VC
  set Constants = half_life = 300, R = 1.1
  set Parent    = DCE
  set Yield     = 62.5 / 96.9
end

# The sand. Only what is dissolved degrades, and Decay rate acts on the sorbed part too: so divide by R.
subsection Material
  set Porosity                  = 0.25
  set Retardation               = R
  set Decay rate                = log(2) / half_life / R
  set Longitudinal dispersivity = 10
  set Transverse dispersivity   = 1
end

subsection Boundary
  set Type = open
end

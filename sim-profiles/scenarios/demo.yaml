# A steady clock whose atoms differ from the shipped profile, so that its residuals split until a fit is adopted.
format: 1
cycle_time_s: 1.3
locks:
  - {name: H, loaded_atoms: 2000}
  - {name: L, loaded_atoms: 400}
states:
  - {name: "+9/2", offset_hz: 22.25}
  - {name: "-9/2", offset_hz: -22.25}
loading_spread: 0.08
laser:
  drift_hz_per_s: 0.002
truth:
  interactions.chi_hz: 0.245
  interactions.c_hz: -0.08

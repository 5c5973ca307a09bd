# A well-behaved clock: two densities interleaved on two Zeeman states, at the profile's own pulse area.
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

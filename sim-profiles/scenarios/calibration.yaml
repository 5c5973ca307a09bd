# A run made for fitting: three densities, three pulse areas in turn, and a monitor cycle now and then.
format: 1
cycle_time_s: 1.3
locks:
  - {name: H, loaded_atoms: 2000}
  - {name: M, loaded_atoms: 1000}
  - {name: L, loaded_atoms: 400}
states:
  - {name: "+9/2", offset_hz: 22.25}
  - {name: "-9/2", offset_hz: -22.25}
pulse_area_factors: [0.6, 1, 1.4]
cycles_per_pulse_area: 600
monitor_every: 25
loading_spread: 0.08
laser:
  drift_hz_per_s: 0.002

# A bad night: a laser noisier than the profile says, every usual fault, and a detector that is not ideal.
format: 1
cycle_time_s: 1.3
locks:
  - {name: H, loaded_atoms: 2000}
  - {name: L, loaded_atoms: 400}
states:
  - {name: "+9/2", offset_hz: 22.25}
  - {name: "-9/2", offset_hz: -22.25}
pulse_area_factors: [0.6, 1, 1.4]
cycles_per_pulse_area: 800
monitor_every: 50
loading_spread: 0.12
laser:
  drift_hz_per_s: 0.01
  white_factor: 2
  walk_factor: 3
  correlated_hz: 0.08
  correlation_time_s: 20
faults:
  failed_load_every: 60
  pause_every: 1500
  pause_s: 600
  jump_every: 1200
  jump_hz: 1.2
  lost_lock_every: 2000
  lost_lock_cycles: 100
truth:
  detection.delay_s: 0.02
  detection.excited_efficiency: 0.95
  detection.readout_contrast: 0.9

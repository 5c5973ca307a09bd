"""What a laboratory does today: read the run with pandas, apply a straight line, write as many numbers.

Usage: peer.py RUN.csv OUT.csv SLOPES_JSON, where the slopes are hertz per atom for each pulse area.
"""
import json
import sys

import pandas as pd

SR_HZ = 429_228_004_229_873.0


def main(run: str, out: str, slopes: dict[str, float]) -> None:
    table = pd.read_csv(run)
    atoms = table["atom_number"]
    correction = atoms * table["pulse_area_pi"].map({float(area): slope for area, slope in slopes.items()})
    centre = table["probe_hz"] - table["probe_hz"].iloc[0] + correction
    excess = table["excitation_fraction"] - 0.5
    # The same numeric columns that clocktwin computes, each with a stand-in of as many digits.
    table["correction_hz"] = correction
    table["correction_sigma_hz"] = 0.3 * correction.abs()
    table["correction_fractional"] = correction / SR_HZ
    table["correction_input_hz"] = correction
    table["shift_hz"] = -correction
    table["detected_atoms"] = atoms
    table["loaded_atoms"] = atoms / 0.98
    table["used_pulse_area_pi"] = table["pulse_area_pi"]
    table["contrast"] = 1 / (1 + atoms / 5000)
    table["excitation_residual"] = excess
    table["residual_hz"] = centre - centre.mean()
    table["residual_sigma_hz"] = (0.05**2 + 4 / atoms) ** 0.5
    table["corrected_hz"] = centre
    table["origin_hz"] = int(table["probe_hz"].iloc[0])
    table["projection_noise_hz"] = 2 / atoms**0.5
    table.to_csv(out, index=False)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], json.loads(sys.argv[3]))

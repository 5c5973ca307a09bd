package org.clocktwin.internal.validation;

import java.util.List;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.lattice.CouplingDistribution;
import org.clocktwin.internal.physics.moderesolved.ModeResolvedSolver;
import org.clocktwin.internal.physics.moderesolved.QuantumNoise;
import org.clocktwin.internal.physics.problem.Detection;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Interactions;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Losses;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.physics.problem.Trap;
import org.clocktwin.internal.physics.spectroscopy.Prediction;
import org.clocktwin.internal.profile.Profiles;
import org.clocktwin.internal.text.Figures;

/** The problems that the comparisons share. */
final class Cases {
    /** A constant of this many hertz is one radian a second, so that a time in seconds is the angle χτ. */
    static final double UNIT_HZ = 1 / (2 * Math.PI);

    static final Problem STRONTIUM = shipped("sr87-paper");
    static final Problem YTTERBIUM = shipped("yb171-ramsey");

    private Cases() {}

    /** The ytterbium trap with the axial motion frozen and the laser aligned, so that every atom feels one pulse. */
    static Trap flatTrap(double microkelvin) {
        return ytterbiumTrap(0, microkelvin, 0);
    }

    static Trap ytterbiumTrap(double axialMicrokelvin, double radialMicrokelvin, double misalignmentMilliradians) {
        Trap trap = YTTERBIUM.trap();
        return new Trap(
                trap.cloudSigmaMicrons(),
                trap.spacingMicrons(),
                trap.axialFrequencyHz(),
                trap.radialFrequencyHz(),
                axialMicrokelvin,
                radialMicrokelvin,
                misalignmentMilliradians);
    }

    /** Twisting and exchange alone: C = 0, and no cubic terms. */
    static Problem twisting(double chiHz, double vEgHz, double uEgHz, Losses losses, PulseSequence sequence) {
        Interactions interactions = new Interactions(chiHz, 0, Interactions.Cubic.NONE, vEgHz, uEgHz);
        return new Problem(Species.YB171, flatTrap(10), interactions, losses, sequence, Detection.IDEAL, 1);
    }

    /** Ideal pulses from the ground state. A dark time of 0 becomes one too short to matter. */
    static PulseSequence.Ramsey ramsey(double firstPi, double secondPi, double darkSeconds) {
        double seconds = Math.max(darkSeconds, 1e-9);
        return new PulseSequence.Ramsey(InitialState.GROUND, firstPi, secondPi, 0, seconds, 0.25 / seconds);
    }

    static Prediction solve(Model model, Problem problem, Loading loading) {
        return model.solver(SolverContext.BARE).respond(problem).at(loading);
    }

    /** The solver of atoms in given modes, with a fraction of the {@code effort} that a full comparison takes. */
    static ModeResolvedSolver sampler(CouplingDistribution sites, QuantumNoise noise, int effort, double fraction) {
        return ModeResolvedSolver.of(sites, noise, (int) Math.ceil(fraction * effort));
    }

    static double excitationAfter(double areaPi) {
        return (1 - Math.cos(Math.PI * areaPi)) / 2;
    }

    static String area(double areaPi) {
        return Figures.of(areaPi, 2) + "π";
    }

    static Problem shipped(String name, String... overrides) {
        return Profiles.load(name, List.of(overrides)).problem(Conditions.AS_PROFILE, Cycle.Kind.CLOCK);
    }
}

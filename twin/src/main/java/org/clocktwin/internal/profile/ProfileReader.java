package org.clocktwin.internal.profile;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.cycle.Labels;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.problem.InitialState;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.profile.shift.DerivedCouplings;
import org.clocktwin.internal.profile.shift.PulseSequences;
import org.clocktwin.internal.profile.values.AtomBasis;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.ProfileValues;
import org.clocktwin.internal.profile.values.Setup;
import org.clocktwin.internal.profile.values.Uncertain;
import org.clocktwin.internal.text.YamlTree;

/** Reads one profile from its YAML, and reports all of its faults together. */
final class ProfileReader {
    private static final String CUBIC = "interactions.cubic_hz";
    private static final double MIN_CLOCK_HZ = 1e9;

    /** A slope that nobody gave may be anything up to a lock half width for so many atoms. */
    private static final double ATOMS_PER_HALF_WIDTH = 1000;

    /** For a profile that was not written for the linear model, and so has not said how well it knows the exponent. */
    private static final double DEPTH_EXPONENT_SIGMA = 0.25;

    private final YamlTree tree;
    private final ProfileFaults faults;
    private final boolean isWrittenAsLinear;
    private final List<Parameter> written;

    ProfileReader(YamlTree tree, List<String> overrides) {
        this.tree = tree;
        this.faults = new ProfileFaults(tree);
        this.isWrittenAsLinear = isWord("model", Model.LINEAR.label());
        this.written = Stream.of(Parameter.values())
                .filter(parameter -> tree.has(parameter.key()))
                .toList();
        if (tree.has(Parameter.CUBIC_0.key()) && !tree.has(Parameter.CUBIC_3.key())) {
            faults.add(CUBIC, "must list four values, for three, two, one and no excited atoms");
        }
        overrides.forEach(tree::override);
    }

    Profile read() {
        tree.requireFormat(ProfileKeys.FORMAT);
        tree.keys().stream()
                .filter(key -> !ProfileKeys.KNOWN.contains(key) && !FitBlock.isKey(key))
                .limit(ProfileKeys.KNOWN.size())
                .forEach(unknown ->
                        faults.check(() -> tree.refuseUnknown(key -> !key.equals(unknown), ProfileKeys.KNOWN)));
        String name = label("name");
        Boolean calibrated = tree.has("calibrated") ? flag("calibrated") : null;
        Optional<FitRecord> fit = faults.attempt(() -> Optional.ofNullable(FitBlock.read(tree)), Optional.empty());
        ProfileValues values = readValues();
        faults.throwIfAny();
        // "calibrated: true" refers to the couplings, so it is dropped where the linear model runs without a slope.
        boolean lacksSlope = values.model() == Model.LINEAR && !tree.has(Parameter.SLOPE.key());
        return new Profile(name, values, lacksSlope ? null : calibrated, fit.orElse(null));
    }

    private ProfileValues readValues() {
        Model model = choice("model", List.of(Model.values()), Model::label, Model.TWA);
        Setup setup = readSetup();
        Map<Parameter, Uncertain> numbers = new EnumMap<>(Parameter.class);
        for (Parameter parameter : Parameter.values()) {
            boolean isWord = (parameter == Parameter.SECOND_PULSE_AREA && setup.secondPulseAsFirst())
                    || (parameter == Parameter.ATOMS_PER_COUNT && !setup.knowsAtomsPerCount());
            Uncertain absent = parameter == Parameter.MINIMUM_ATOMS && !setup.knowsAtomsPerCount()
                    ? new Uncertain(0, 0)
                    : ProfileKeys.defaultOf(parameter);
            numbers.put(parameter, isWord ? absent : number(parameter, absent));
        }
        ProfileValues values = new ProfileValues(model, setup, numbers);
        boolean isFromTrap = tree.has(DerivedCouplings.FROM_TRAP) && flag(DerivedCouplings.FROM_TRAP);
        ProfileRules rules = new ProfileRules(tree, values, isFromTrap, faults);
        rules.checkCompleteness();
        if (isWrittenAsLinear && model == Model.LINEAR && !tree.has(Parameter.SLOPE.key())) {
            faults.add(Parameter.SLOPE, "is missing; give your measured slope, or 0 with a sigma to fit it");
        }
        if (faults.isEmpty()) {
            rules.checkConsistency();
        }
        faults.throwIfAny();

        Map<Parameter, Uncertain> filledIn = new EnumMap<>(Parameter.class);
        if (model == Model.LINEAR) {
            filledIn.put(Parameter.SLOPE, unmeasuredSlope(values));
            if (!isWrittenAsLinear && values.has(Parameter.DEPTH)) {
                filledIn.put(
                        Parameter.LINEAR_DEPTH_EXPONENT,
                        new Uncertain(values.value(Parameter.LINEAR_DEPTH_EXPONENT), DEPTH_EXPONENT_SIGMA));
            }
        } else if (isFromTrap) {
            filledIn.putAll(DerivedCouplings.of(values));
        }
        filledIn.replaceAll(this::unlessGiven);
        return values.with(filledIn);
    }

    /** An override of the value alone keeps the sigma, also where that was filled in. */
    private Uncertain unlessGiven(Parameter parameter, Uncertain filledIn) {
        Uncertain given = number(parameter, filledIn);
        return written.contains(parameter) || tree.has(parameter.key() + ".sigma")
                ? given
                : new Uncertain(given.value(), filledIn.sigma());
    }

    /** So that any profile can be fitted with the linear model. */
    private static Uncertain unmeasuredSlope(ProfileValues values) {
        double halfWidthHz = PulseSequences.of(values, Conditions.AS_PROFILE, Cycle.Kind.CLOCK)
                .lockHalfWidthHz();
        return new Uncertain(0, halfWidthHz * values.value(Parameter.ATOMS_PER_COUNT) / ATOMS_PER_HALF_WIDTH);
    }

    private Setup readSetup() {
        Setup.Spectroscopy likeliest =
                tree.has(Parameter.DARK_TIME.key()) ? Setup.Spectroscopy.RAMSEY : Setup.Spectroscopy.RABI;
        return new Setup(
                faults.attempt(this::readSpecies, Species.SR87),
                requiredChoice(
                        "sequence.kind", List.of(Setup.Spectroscopy.values()), Setup.Spectroscopy::label, likeliest),
                choice(
                        "sequence.initial_state",
                        List.of(InitialState.values()),
                        InitialState::label,
                        InitialState.GROUND),
                isWord(Parameter.SECOND_PULSE_AREA.key(), ProfileKeys.SAME_AS_FIRST),
                requiredChoice(
                        "detection.excitation_means",
                        List.of(Setup.ExcitationMeaning.values()),
                        Setup.ExcitationMeaning::label,
                        Setup.ExcitationMeaning.READOUT),
                choice(
                        "detection.atom_number_means",
                        List.of(AtomBasis.values()),
                        AtomBasis::label,
                        AtomBasis.DETECTED),
                tree.has("seed") ? faults.attempt(() -> tree.whole("seed"), 0L) : 0,
                tree.has(ProfileKeys.COUNT_UNIT) ? label(ProfileKeys.COUNT_UNIT) : Setup.DEFAULT_COUNT_UNIT,
                !isWord(Parameter.ATOMS_PER_COUNT.key(), ProfileKeys.UNKNOWN));
    }

    private Species readSpecies() {
        List<Species> choices = Stream.concat(Species.KNOWN.stream(), Stream.of(Species.other(0)))
                .toList();
        Species species = tree.choice("species", choices, Species::label);
        String key = ProfileKeys.CLOCK_FREQUENCY;
        if (!species.isOther()) {
            if (tree.has(key)) {
                faults.add(key, "is for species: other; that of " + species.label() + " is built in");
            }
            return species;
        }
        double hertz = faults.attempt(() -> tree.number(key), MIN_CLOCK_HZ);
        if (hertz < MIN_CLOCK_HZ) {
            faults.add(key, "must be the clock transition's frequency in hertz, such as 1.129e15");
        }
        return Species.other(hertz);
    }

    /** After a fault it returns 1, which is in every range and so causes no further fault. */
    private Uncertain number(Parameter parameter, Uncertain absent) {
        return faults.attempt(
                () -> ProfileKeys.readNumber(tree, parameter.key(), parameter, absent), new Uncertain(1, 0));
    }

    private String label(String key) {
        String label = faults.attempt(() -> tree.text(key), key);
        Labels.fault(label).ifPresent(fault -> faults.add(key, fault));
        return label;
    }

    private boolean flag(String key) {
        return faults.attempt(() -> tree.flag(key), false);
    }

    private boolean isWord(String key, String word) {
        return tree.has(key) && !tree.isBlank(key) && tree.text(key).equalsIgnoreCase(word);
    }

    private <E> E choice(String key, List<E> constants, Function<E, String> label, E absent) {
        return tree.has(key) ? requiredChoice(key, constants, label, absent) : absent;
    }

    private <E> E requiredChoice(String key, List<E> constants, Function<E, String> label, E standIn) {
        return faults.attempt(() -> tree.choice(key, constants, label), standIn);
    }
}

package org.clocktwin.internal.profile;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.clocktwin.internal.cycle.BadFieldException;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.physics.Model;
import org.clocktwin.internal.physics.problem.Problem;
import org.clocktwin.internal.physics.problem.PulseSequence;
import org.clocktwin.internal.physics.problem.Species;
import org.clocktwin.internal.profile.shift.DepthLaw;
import org.clocktwin.internal.profile.shift.DerivedCouplings;
import org.clocktwin.internal.profile.shift.LinearShift;
import org.clocktwin.internal.profile.shift.ManyBodyShift;
import org.clocktwin.internal.profile.shift.PulseSequences;
import org.clocktwin.internal.profile.shift.ShiftModel;
import org.clocktwin.internal.profile.values.Detector;
import org.clocktwin.internal.profile.values.Parameter;
import org.clocktwin.internal.profile.values.ProfileValues;
import org.clocktwin.internal.profile.values.Setup;
import org.clocktwin.internal.profile.values.Uncertain;
import org.jspecify.annotations.Nullable;

/** Everything that the twin assumes of one clock. Immutable. */
public final class Profile {
    private final String name;
    private final ProfileValues values;
    private final ShiftModel shiftModel;
    private final @Nullable Boolean declaredCalibrated;
    private final @Nullable FitRecord fit;

    /** Computed when first asked for. Threads that race compute the same. */
    private @Nullable String hash;

    Profile(String name, ProfileValues values, @Nullable Boolean declaredCalibrated, @Nullable FitRecord fit) {
        this.name = name;
        this.values = values;
        this.shiftModel = values.model() == Model.LINEAR ? new LinearShift(values) : new ManyBodyShift(values);
        this.declaredCalibrated = declaredCalibrated;
        this.fit = fit;
    }

    public String name() {
        return name;
    }

    public Model model() {
        return values.model();
    }

    public ShiftModel shiftModel() {
        return shiftModel;
    }

    public Setup setup() {
        return values.setup();
    }

    public Species species() {
        return setup().species();
    }

    public Uncertain get(Parameter parameter) {
        return values.get(parameter);
    }

    public double value(Parameter parameter) {
        return get(parameter).value();
    }

    public double sigma(Parameter parameter) {
        return get(parameter).sigma();
    }

    public Optional<FitRecord> fit() {
        return Optional.ofNullable(fit);
    }

    /** Whether the sequence is one long pulse. Otherwise it is Ramsey's. */
    public boolean isRabi() {
        return setup().spectroscopy() == Setup.Spectroscopy.RABI;
    }

    public boolean hasDepth() {
        return values.has(Parameter.DEPTH);
    }

    /** Whether the shift can be given at other depths than the profile's. */
    public boolean hasDepthLaw() {
        return model() == Model.LINEAR ? hasDepth() : DepthLaw.holdsFor(values);
    }

    /** The cycle's lattice depth, or else the profile's; 0 if the profile has none, whatever the cycle says. */
    public double depthEr(Conditions conditions) {
        return values.depthEr(conditions);
    }

    /** The detector, for turning its signal into atoms and into words. */
    public Detector detector() {
        return new Detector(
                setup().countUnit(),
                setup().knowsAtomsPerCount(),
                value(Parameter.ATOMS_PER_COUNT),
                value(Parameter.COUNT_OFFSET));
    }

    /** The value at which a parameter acts. That differs from the written one where a 0 stands for a default. */
    public double effectiveValue(Parameter parameter, Conditions conditions) {
        return parameter == Parameter.LOCK_HALF_WIDTH
                ? sequence(conditions.withLockHalfWidthHz(null), Cycle.Kind.CLOCK)
                        .lockHalfWidthHz()
                : value(parameter);
    }

    /** The keys that are set and cannot change any result of this profile's model. */
    public List<String> ignoredKeys() {

        return Arrays.stream(Parameter.values())
                .filter(parameter -> value(parameter) != 0 && !values.isDefault(parameter))
                .filter(parameter ->
                        !shiftModel.uses(parameter) || (isRabi() && parameter == Parameter.SECOND_PULSE_AREA))
                .filter(parameter -> !DerivedCouplings.isDerived(values, parameter))
                .map(Parameter::key)
                .toList();
    }

    /** The model's physical parameters that have a sigma. */
    public List<Parameter> uncertain() {
        return Arrays.stream(Parameter.values())
                .filter(parameter -> parameter.role() == Parameter.Role.PHYSICAL && sigma(parameter) > 0)
                .filter(shiftModel::owns)
                .toList();
    }

    /** Whether it was fitted, with this model and this setup, or declares itself calibrated. */
    public boolean isCalibrated() {
        if (fit == null) {
            return Boolean.TRUE.equals(declaredCalibrated);
        }
        return !Boolean.FALSE.equals(declaredCalibrated)
                && fit.model() == model()
                && keysChangedSinceFit().isEmpty();
    }

    /** The covariance of some parameters, in their own units. */
    public double[][] covariance(List<Parameter> parameters) {
        return covariances().of(parameters);
    }

    /**
     * For each of some parameters that has a sigma: how far all of them would move if its prior, or its held value, were
     * off by one sigma. These errors are independent of one another, and of the noise in the fitted data.
     */
    public Map<Parameter, double[]> sensitivities(List<Parameter> parameters) {
        return covariances().sensitivities(parameters);
    }

    /** If the setup has changed since the fit, each sigma is the larger of its priors for the old and the new setup. */
    private Covariances covariances() {
        if (fit == null || keysChangedSinceFit().isEmpty()) {
            return new Covariances(this::sigma, fit);
        }
        Profile now = beforeFit();
        ProfileValues then = values.with(fit.priors());
        return new Covariances(
                parameter -> Math.max(now.sigma(parameter), then.get(parameter).sigma()), null);
    }

    /** The problem that a cycle poses. Throws {@link BadFieldException} if its conditions do not suit the sequence. */
    public Problem problem(Conditions conditions, Cycle.Kind kind) {
        return shiftModel.problem(conditions, kind);
    }

    /** The pulses of {@link #problem}. */
    public PulseSequence sequence(Conditions conditions, Cycle.Kind kind) {
        return PulseSequences.of(values, conditions, kind);
    }

    /** The profile against which this one's model error is taken; empty if it has no better model to compare with. */
    public Optional<Profile> reference() {
        Model model = model();
        Model better = model.reference().orElse(model);
        Profile reference = withModel(better);
        if (fit != null && model.statedRelativeError() == 0) {
            for (Map.Entry<Parameter, Double> offset : fit.referenceOffsets().entrySet()) {
                double moved = value(offset.getKey()) + offset.getValue();
                reference = offset.getKey().range().holds(moved) ? reference.with(offset.getKey(), moved) : reference;
            }
        }
        return better == model && reference.values.equals(values) ? Optional.empty() : Optional.of(reference);
    }

    /** What a user should know before trusting this profile, a sentence each. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        for (String changed : keysChangedSinceFit()) {
            warnings.add(changed + " has changed since the fit, and fitted values do not follow "
                    + (changed.startsWith("sequence.") ? "the sequence" : "the trap")
                    + ": the profile is no longer calibrated, and its sigmas are those from before the fit"
                    + (changed.equals(Parameter.DEPTH.key())
                            ? "; to work at another depth, leave this one and give each cycle its lattice_depth_er"
                            : ""));
        }
        if (values.isDefault(Parameter.ATOMS_PER_COUNT)
                && setup().knowsAtomsPerCount()
                && !detector().readsAtoms()
                && !setup().countUnit().equals(Setup.DEFAULT_COUNT_UNIT)) {
            warnings.add(
                    "1 " + setup().countUnit() + " is taken for exactly 1 atom; give " + Parameter.ATOMS_PER_COUNT.key()
                            + " with a sigma" + (model() == Model.LINEAR ? ", or as unknown" : ""));
        }
        if (fit != null && fit.model() != model()) {
            warnings.add("the profile was fitted with " + fit.model().label()
                    + ", and its values belong to that model: it is not calibrated for " + model().label());
        }
        warnings.addAll(shiftModel.caveats(Conditions.AS_PROFILE));
        return warnings;
    }

    /** Covers the values and the seed, not how the file spells them. */
    public String hash() {
        String known = hash;
        if (known == null) {
            known = ProfileHash.of(values, isCalibrated(), fit);
            hash = known;
        }
        return known;
    }

    /** A file that reads back to the same hash. */
    public String toYaml() {
        return ProfileWriter.write(name, values, declaredCalibrated, fit);
    }

    /** Keeps the sigma. */
    public Profile with(Parameter parameter, double value) {
        return with(parameter, new Uncertain(value, sigma(parameter)));
    }

    public Profile with(Parameter parameter, Uncertain number) {
        return new Profile(name, values.with(Map.of(parameter, number)), declaredCalibrated, fit);
    }

    public Profile withModel(Model other) {
        return new Profile(name, new ProfileValues(other, setup(), values.numbers()), declaredCalibrated, fit);
    }

    public Profile withName(String other) {
        return new Profile(other, values, declaredCalibrated, fit);
    }

    /** A fit whose data could not fix the shift does not calibrate. */
    public Profile withFit(FitRecord record, boolean calibrates) {
        return new Profile(name, values, calibrates ? null : false, record);
    }

    /** As it was before any fit, so that no cycle enters both the prior and the likelihood. */
    public Profile beforeFit() {
        if (fit == null) {
            return new Profile(name, values, null, null);
        }
        Map<Parameter, Uncertain> priors = values.with(fit.priors()).numbers();
        Map<Parameter, Uncertain> then = new EnumMap<>(priors);
        Map<Parameter, Uncertain> now = new EnumMap<>(priors);
        for (Parameter changed : valuesChangedSinceFit()) {
            // A value that the user has changed since is newer knowledge than the prior.
            now.put(
                    changed,
                    new Uncertain(
                            value(changed), requireNonNull(priors.get(changed)).sigma()));
            if (!fit.priors().containsKey(changed)) {
                then.put(changed, new Uncertain(valueAtFit(fit, changed), 0));
            }
        }
        ProfileValues unfitted =
                DerivedCouplings.carriedOver(new ProfileValues(fit.model(), setup(), then), values.with(now));
        return new Profile(name, unfitted, null, null);
    }

    @Nullable
    Boolean declaredCalibrated() {
        return declaredCalibrated;
    }

    private List<String> keysChangedSinceFit() {
        boolean startsElsewhere =
                fit != null && fit.initialState() != null && fit.initialState() != setup().initialState();
        return Stream.concat(
                        valuesChangedSinceFit().stream().map(Parameter::key),
                        startsElsewhere ? Stream.of("sequence.initial_state") : Stream.empty())
                .toList();
    }

    private List<Parameter> valuesChangedSinceFit() {
        FitRecord record = fit;
        if (record == null || record.trap().isEmpty()) {
            return List.of();
        }
        return FitRecord.tiedTo(record.model())
                .filter(parameter -> value(parameter) != valueAtFit(record, parameter))
                .toList();
    }

    /** A key that the fit did not record was at its default. */
    private double valueAtFit(FitRecord record, Parameter parameter) {
        return record.trap().getOrDefault(parameter, requireNonNullElse(parameter.fallback(), value(parameter)));
    }
}

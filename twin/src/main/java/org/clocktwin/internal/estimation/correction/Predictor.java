package org.clocktwin.internal.estimation.correction;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.clocktwin.internal.compute.SolverContext;
import org.clocktwin.internal.cycle.Conditions;
import org.clocktwin.internal.cycle.Cycle;
import org.clocktwin.internal.estimation.table.Query;
import org.clocktwin.internal.estimation.table.ResponseTable;
import org.clocktwin.internal.estimation.table.Solution;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.spectroscopy.Solver;
import org.clocktwin.internal.profile.FitRecord;
import org.clocktwin.internal.profile.FittedRanges;
import org.clocktwin.internal.profile.Profile;
import org.clocktwin.internal.profile.values.Parameter;
import org.jspecify.annotations.Nullable;

/** One profile's predictions, each with its budget. */
public final class Predictor {
    private static final int MAX_HALVINGS = 6;
    private static final String TUNNELLING = FittedRanges.EXTRAPOLATED
            + ": atoms tunnel during the sequence in a horizontal lattice this shallow, and the model keeps each on its site";

    private final Profile profile;
    private final SolverContext context;
    private final ResponseTable table;
    private final ResponseTable bareTable;
    private final @Nullable ResponseTable reference;

    /** This model at the reference's values, which differ after a fit. */
    private final ResponseTable atReferenceValues;

    private final Budget.Basis basis;
    private final boolean warnsOfTunnelling;

    public Predictor(Profile profile, SolverContext context) {
        Solver solver = tableSolver(profile, context);
        // The tracker lets these vary even in a profile that claims to know them exactly.
        Set<Parameter> varied = EnumSet.copyOf(profile.shiftModel().watched());
        varied.addAll(profile.uncertain());
        varied.addAll(profile.beforeFit().uncertain());
        this.profile = profile;
        this.context = context;
        this.table = new ResponseTable(profile, solver, List.copyOf(varied));
        this.bareTable = new ResponseTable(profile, solver, List.of());
        this.reference = profile.reference()
                .map(better -> ResponseTable.ofLockPoints(better, tableSolver(better, context)))
                .orElse(null);
        this.atReferenceValues = profile.reference()
                .filter(better -> profile.fit().isPresent())
                .map(better -> ResponseTable.ofLockPoints(better.withModel(profile.model()), solver))
                .orElse(table);
        this.basis = Budget.Basis.of(profile, table.varied());
        this.warnsOfTunnelling = profile.shiftModel().neglectsTunnelling(Conditions.AS_PROFILE);
    }

    public static Solver tableSolver(Profile profile, SolverContext context) {
        return profile.model().tableSolver(profile.problem(Conditions.AS_PROFILE, Cycle.Kind.CLOCK), context);
    }

    public Profile profile() {
        return profile;
    }

    public ResponseTable table() {
        return table;
    }

    /** The same values without slopes, which makes it ten times cheaper to search. */
    public ResponseTable bareTable() {
        return bareTable;
    }

    /** Of the table's varied parameters. Not to be changed. */
    public double[][] covariance() {
        return basis.covariance();
    }

    /** From the table. Throws {@link BeyondModelException} where the model has no answer. */
    public Estimate lookUp(Query query) {
        return withBudget(query, table.lookUp(query));
    }

    /** Without interpolation. A model that samples is too slow to differentiate, so its slopes come from the table. */
    public Estimate solve(Query query) {
        Solution solution = table.solve(query);
        if (!profile.model().isCollective() && !(query.atoms() instanceof Query.OnSite)) {
            solution = new ResponseTable(profile, profile.model().solver(context), List.of())
                    .solve(query)
                    .withSlopesOf(solution);
        }
        return withBudget(query, solution);
    }

    /** The {@link #extrapolation}, or else tunnelling that the profile's own warnings do not mention. */
    public Optional<String> reservation(Query query, Solution solution) {
        return extrapolation(query, solution)
                .or(() -> !warnsOfTunnelling && profile.shiftModel().neglectsTunnelling(query.conditions())
                        ? Optional.of(TUNNELLING)
                        : Optional.empty());
    }

    /** Says in which way an answer lies outside what the profile was fitted to; empty if it does not, or that is unknown. */
    public Optional<String> extrapolation(Query query, Solution solution) {
        FittedRanges ranges = profile.fit().map(FitRecord::ranges).orElse(null);
        if (ranges == null || query.atoms() instanceof Query.OnSite) {
            return Optional.empty();
        }
        double atoms = switch (profile.setup().atomNumberMeans()) {
            case DETECTED -> solution.detectedAtoms();
            case MEAN -> solution.meanAtoms();
            case LOADED -> solution.loadedAtoms();
        };
        return ranges.extrapolation(
                FittedRanges.density(atoms / profile.value(Parameter.ATOMS_PER_COUNT), query.conditions()),
                profile.depthEr(query.conditions()),
                solution.pulseAreaPi(),
                profile.detector().unit());
    }

    Estimate withBudget(Query query, Solution solution) {
        double stated = profile.model().statedRelativeError();
        double modelErrorHz = stated == 0 ? 0 : stated * cancellingTermsHz(solution);
        if (reference != null && query.kind() == Cycle.Kind.CLOCK) {
            modelErrorHz += differenceHz(reference, query, solution);
        }
        return new Estimate(
                solution,
                new Budget(basis, solution.shiftSlopes().perParameter(), modelErrorHz, solution.samplingErrorHz()));
    }

    /**
     * An excited neighbour shifts an atom by C + χ, and one in the ground state by C − χ. Where the two cancel in the
     * shift, their errors do not. The slope by C counts the neighbours.
     */
    private double cancellingTermsHz(Solution solution) {
        double neighbours = solution.shiftSlopes().perParameter()[table.varied().indexOf(Parameter.C)];
        double chiHz = profile.value(Parameter.CHI);
        double cHz = profile.value(Parameter.C);
        double excited = solution.meanExcitation();
        double termsHz = neighbours * (excited * Math.abs(cHz + chiHz) + (1 - excited) * Math.abs(cHz - chiHz));
        return Math.max(Math.abs(termsHz), Math.abs(solution.shiftHz()));
    }

    /** The exact solver is slow for dense sites. There the difference is taken at fewer atoms, and grows with their square. */
    private double differenceHz(ResponseTable better, Query query, Solution solution) {
        double fraction = query.atoms() instanceof Query.OnSite
                ? 1
                : better.maxQuickAtoms(query.conditions()) / solution.loadedAtoms();
        if (fraction >= 1) {
            return differenceHz(better, query, solution.shiftHz(), MAX_HALVINGS);
        }
        Query fewer = thinned(query, fraction);
        // The part that comes from the two models' fitted values needs no extrapolation.
        return solution.shiftHz()
                - atReferenceValues.shiftHz(query)
                + differenceHz(better, fewer, atReferenceValues.shiftHz(fewer), MAX_HALVINGS) / (fraction * fraction);
    }

    private Query thinned(Query query, double fraction) {
        if (query.atoms() instanceof Query.Counted counted) {
            double offset = profile.detector().offset();
            return query.withCount(offset + fraction * (counted.count() - offset));
        }
        return query.withAtoms(
                query.atoms() instanceof Query.OnSite site
                        ? new Query.OnSite((int) Math.ceil(fraction * site.atoms()))
                        : new Query.Loaded(fraction * ((Query.Loaded) query.atoms()).atoms()));
    }

    /** The same where the exact solver has no answer at all. */
    private double differenceHz(ResponseTable better, Query query, double shiftHz, int halvingsLeft) {
        try {
            return shiftHz - better.shiftHz(query);
        } catch (BeyondModelException beyondReference) {
            if (halvingsLeft == 0) {
                throw new BeyondModelException(
                        "the model's own error cannot be found here: " + beyondReference.getMessage());
            }
            Query fewer = thinned(query, 0.5);
            return 4 * differenceHz(better, fewer, table.shiftHz(fewer), halvingsLeft - 1);
        }
    }
}

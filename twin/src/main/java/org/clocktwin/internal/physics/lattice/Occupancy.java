package org.clocktwin.internal.physics.lattice;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.clocktwin.internal.compute.Caches;
import org.clocktwin.internal.physics.numerics.WeightedSum;
import org.clocktwin.internal.physics.problem.BeyondModelException;
import org.clocktwin.internal.physics.problem.Loading;
import org.clocktwin.internal.physics.problem.Trap;

/** How many sites hold each number n of atoms: w[n] = Σ Poisson(n; ρ) over the sites (Rey et al., section VII A). */
public final class Occupancy {
    /** The fraction of the atoms that may sit on sites fuller than {@link #maxSiteAtoms}. */
    private static final double TAIL = 1e-8;

    /** The same in {@link #withoutCostlyTail}, from this many atoms on the central site. It falls with their square. */
    private static final double COSTLY_TAIL = 3e-5;

    private static final double COSTLY_PEAK_ATOMS = 17;

    /** No solver takes more on one site. */
    static final int MAX_SITE_ATOMS = 4096;

    private static final int MAX_ITERATIONS = 1000;
    private static final Cache<GaussianCloud, Occupancy> RECENT =
            Caches.ofDoubles(100_000, occupancy -> occupancy.sitesPerAtom.length + 16);

    private final double atoms;
    private final double peakAtoms;
    // Per loaded atom, so that an empty lattice still has ratios and a phase.
    private final double[] sitesPerAtom;

    private Occupancy(double atoms, double peakAtoms, double[] sitesPerAtom) {
        this.atoms = atoms;
        this.peakAtoms = peakAtoms;
        this.sitesPerAtom = sitesPerAtom;
    }

    /**
     * The sites of a loading.
     *
     * @param siteLimit the most atoms on one site that the caller can treat
     * @throws BeyondModelException if the loading exceeds that
     */
    public static Occupancy of(Trap trap, Loading loading, int siteLimit) {
        if (loading instanceof Loading.Site site) {
            return oneSite(site.atoms(), siteLimit);
        }
        double atoms = ((Loading.Lattice) loading).atoms();
        requireAtMost(maxLoadedAtoms(trap, siteLimit), siteLimit, atoms);
        return RECENT.get(GaussianCloud.of(trap, atoms), Occupancy::poisson);
    }

    /** The most lattice atoms whose Poisson tail stays within {@code siteLimit}. */
    public static double maxLoadedAtoms(Trap trap, int siteLimit) {
        return loadedAtoms(trap, maxPeakAtoms(siteLimit));
    }

    /** A solver's limit for one site: as many atoms as it {@code reaches}, but no fewer than it always takes. */
    public static int siteLimit(int always, double reaches) {
        return (int) Math.max(always, Math.min(MAX_SITE_ATOMS, reaches));
    }

    /** The loaded atoms that put this mean number on the central site. */
    public static double loadedAtoms(Trap trap, double peakAtoms) {
        double atoms = peakAtoms * effectiveSites(trap);
        double before = 0;
        for (int i = 0; i < MAX_ITERATIONS && Math.abs(atoms - before) > 1e-15 * atoms; i++) {
            before = atoms;
            atoms = peakAtoms * effectiveSites(trap, atoms);
        }
        return atoms;
    }

    /** The same, as the mean number on the central site. */
    public static double maxPeakAtoms(int siteLimit) {
        double root = Math.sqrt(siteLimit + 3.0) - 3.2;
        return root * root;
    }

    /** The loaded atoms over the mean number on the central site, for the cloud at its nominal size. */
    public static double effectiveSites(Trap trap) {
        return effectiveSites(trap, trap.cloudSizeAtAtoms());
    }

    /** The same, for the cloud of these loaded atoms. */
    public static double effectiveSites(Trap trap, double loadedAtoms) {
        return GaussianCloud.of(trap, loadedAtoms).effectiveSites();
    }

    public static void requireAtMost(double maxAtoms, int siteLimit, double atoms) {
        if (!(atoms >= 0 && atoms <= maxAtoms)) {
            throw new BeyondModelException(String.format(
                    Locale.ROOT,
                    "This model takes up to %d atoms on one site, which is 0 to %.0f loaded atoms in this cloud, not %.6g.",
                    siteLimit,
                    Math.floor(maxAtoms),
                    atoms));
        }
    }

    /** The loaded atoms. */
    public double atoms() {
        return atoms;
    }

    /** The mean number on the fullest site. */
    public double peakAtoms() {
        return peakAtoms;
    }

    /** The largest number on one site that carries weight. */
    public int maxSiteAtoms() {
        return sitesPerAtom.length - 1;
    }

    /** The next of 8, 12, … 32, 40, 48, 56, 64, 80, …, so that neighbouring loadings share a solution of all sites. */
    public int maxSiteAtomsRoundedUp() {
        int grain = Math.max(4, Integer.highestOneBit(maxSiteAtoms()) / 4);
        return Math.max(8, (maxSiteAtoms() + grain - 1) / grain * grain);
    }

    /** The number of sites that hold {@code siteAtoms}, over {@link #atoms}. */
    public double sitesPerAtom(int siteAtoms) {
        return sitesPerAtom[siteAtoms];
    }

    /** The numbers of atoms that some site holds. */
    public IntStream siteSizes() {
        return IntStream.rangeClosed(1, maxSiteAtoms()).filter(n -> sitesPerAtom[n] > 0);
    }

    /** Sums a quantity of the sites, for each loaded atom. */
    public <T> void addUp(IntFunction<T> ofSite, WeightedSum<T> sum) {
        for (int n = 1; n <= maxSiteAtoms(); n++) {
            if (sitesPerAtom[n] > 0) {
                sum.add(sitesPerAtom[n], ofSite.apply(n));
            }
        }
    }

    /** Keeps only the sampled site sizes, reweighted. A loading with a single size is unchanged. */
    public Occupancy subsampled(SiteSizeSubsampling subsampling) {
        if (siteSizes().count() == 1) {
            return this;
        }
        double[] kept = new double[sitesPerAtom.length];
        Arrays.setAll(kept, n -> sitesPerAtom[n] * subsampling.factor(n));
        double fraction =
                IntStream.range(0, kept.length).mapToDouble(n -> n * kept[n]).sum();
        Arrays.setAll(kept, n -> kept[n] / fraction);
        return new Occupancy(atoms, peakAtoms, kept);
    }

    /** Moves the atoms of the fullest sites, at most this fraction of all, to the fullest sites that remain. */
    public Occupancy withoutTail(double fraction) {
        int most = maxSiteAtoms();
        double tail = most * sitesPerAtom[most];
        while (most > 3 && tail < fraction) {
            most--;
            tail += most * sitesPerAtom[most];
        }
        double[] kept = Arrays.copyOf(sitesPerAtom, most + 1);
        kept[most] = tail / most;
        return new Occupancy(atoms, peakAtoms, kept);
    }

    /**
     * The same for solvers whose work grows steeply with the fullest site. It leaves out as much as moves the shift by
     * a few millionths of itself, and lets each size in gradually, so that results are continuous in the loading.
     */
    public Occupancy withoutCostlyTail() {
        double peak = Math.min(peakAtoms, COSTLY_PEAK_ATOMS);
        double allowed = COSTLY_TAIL * (peak / COSTLY_PEAK_ATOMS) * (peak / COSTLY_PEAK_ATOMS);
        Occupancy cut = withoutTail(allowed);
        int most = cut.maxSiteAtoms();
        if (most <= 3 || sitesPerAtom[most - 1] == 0) {
            return cut;
        }
        double[] kept = cut.sitesPerAtom;
        double staying = (most * kept[most] - allowed) / (most * sitesPerAtom[most]);
        kept[most - 1] += (1 - staying) * kept[most] * most / (most - 1);
        kept[most] *= staying;
        return new Occupancy(atoms, peakAtoms, kept);
    }

    private static Occupancy oneSite(int atoms, int siteLimit) {
        if (atoms < 1 || atoms > siteLimit) {
            throw new BeyondModelException(
                    "This model takes 1 to " + siteLimit + " atoms on one site, not " + atoms + ".");
        }
        double[] sitesPerAtom = new double[atoms + 1];
        sitesPerAtom[atoms] = 1.0 / atoms;
        return new Occupancy(atoms, atoms, sitesPerAtom);
    }

    private static Occupancy poisson(GaussianCloud cloud) {
        double[] sitesPerAtom = cloud.atomFractions();
        for (int n = 1; n < sitesPerAtom.length; n++) {
            sitesPerAtom[n] /= n;
        }
        return new Occupancy(cloud.atoms(), cloud.peakAtoms(), sitesPerAtom).withoutTail(TAIL);
    }
}

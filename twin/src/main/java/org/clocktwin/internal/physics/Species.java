package org.clocktwin.internal.physics;

/** A clock atom. */
public enum Species {
    SR87("Sr87", 429_228_004_229_873.0),
    YB171("Yb171", 518_295_836_590_863.6);

    private final String label;
    private final double transitionHz;

    Species(String label, double transitionHz) {
        this.label = label;
        this.transitionHz = transitionHz;
    }

    /** The name in profiles and results. */
    public String label() {
        return label;
    }

    /** The clock transition's frequency, as near as a double comes. */
    public double transitionHz() {
        return transitionHz;
    }
}

package org.clocktwin.internal.physics;

/** Something that weighted terms are added to. */
@FunctionalInterface
interface Sum<T> {
    void add(double weight, T term);
}

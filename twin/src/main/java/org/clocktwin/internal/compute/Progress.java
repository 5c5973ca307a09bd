package org.clocktwin.internal.compute;

/** Is told how far a long computation is. It may be called from any thread. */
@FunctionalInterface
public interface Progress {
    Progress SILENT = (task, done, total) -> {};

    /** The task has ended when {@code done} reaches {@code total}. A total of −1 is an unknown one. */
    void report(String task, long done, long total);

    /** Called before work that will take minutes. The warning says what would be quicker. */
    default void warnOfLongWork(String warning) {}
}

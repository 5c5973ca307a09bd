package org.clocktwin.internal.validation;

import java.util.List;

/** The curves of one plot, and how to read them. */
public record Chart(String title, String xLabel, String yLabel, List<Curve> curves, String caption) {}

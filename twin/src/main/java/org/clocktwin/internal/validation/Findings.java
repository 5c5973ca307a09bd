package org.clocktwin.internal.validation;

import java.util.List;

/**
 * What one comparison showed.
 *
 * @param conditions what was computed, and what we chose where the paper's text is silent
 */
public record Findings(String conditions, List<Chart> charts, List<Check> checks) {}

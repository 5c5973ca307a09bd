/** Fits a profile to a laboratory's runs, with the laser marginalised. The method is in docs/fitting.md. */
@NullMarked
package org.clocktwin.internal.estimation.fit;

import org.jspecify.annotations.NullMarked;

/** Curves from the solvers: scans of a profile, and the comparisons of the paper that the models come from. */
@NullMarked
package org.clocktwin.internal.validation;

import org.jspecify.annotations.NullMarked;

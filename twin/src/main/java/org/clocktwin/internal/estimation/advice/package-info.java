/** What to apply, where to work and what to measure next, each as one sentence with its numbers. */
@NullMarked
package org.clocktwin.internal.estimation.advice;

import org.jspecify.annotations.NullMarked;

/** The lattice, the pulse sequences and the solvers: numbers in, numbers out. The equations are in docs/models.md. */
@NullMarked
package org.clocktwin.internal.physics;

import org.jspecify.annotations.NullMarked;

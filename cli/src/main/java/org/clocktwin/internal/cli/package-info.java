/** One class for each command. */
@NullMarked
package org.clocktwin.internal.cli;

import org.jspecify.annotations.NullMarked;

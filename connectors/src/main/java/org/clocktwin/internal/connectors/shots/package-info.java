/** Follows a folder, and those below it, in which each shot leaves its own files. */
@NullMarked
package org.clocktwin.internal.connectors.shots;

import org.jspecify.annotations.NullMarked;

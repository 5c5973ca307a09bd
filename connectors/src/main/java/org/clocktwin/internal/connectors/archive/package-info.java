/** Archived runs: finding the files, telling their formats apart, and writing results safely. */
@NullMarked
package org.clocktwin.internal.connectors.archive;

import org.jspecify.annotations.NullMarked;

/** The journal, kept in one SQLite database. */
@NullMarked
package org.clocktwin.internal.connectors.sqlite;

import org.jspecify.annotations.NullMarked;

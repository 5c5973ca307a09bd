/** Text tables as people save them, read line by line, and results written as CSV. */
@NullMarked
package org.clocktwin.internal.connectors.table;

import org.jspecify.annotations.NullMarked;

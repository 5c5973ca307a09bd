/** Excel workbooks, read as the tables that their sheets hold. */
@NullMarked
package org.clocktwin.internal.connectors.xlsx;

import org.jspecify.annotations.NullMarked;

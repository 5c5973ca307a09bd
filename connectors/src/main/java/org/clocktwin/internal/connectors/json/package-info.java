/** JSON in and out: text to raw records, and results, advice and refusals to text. */
@NullMarked
package org.clocktwin.internal.connectors.json;

import org.jspecify.annotations.NullMarked;

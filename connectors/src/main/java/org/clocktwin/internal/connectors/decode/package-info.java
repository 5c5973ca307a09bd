/** From a record under a laboratory's names, in any format, to a cycle or a refusal. */
@NullMarked
package org.clocktwin.internal.connectors.decode;

import org.jspecify.annotations.NullMarked;

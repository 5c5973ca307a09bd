/** What the TCP and the HTTP listener share: addresses, the token, TLS, and the way in for records. */
@NullMarked
package org.clocktwin.internal.connectors.listen;

import org.jspecify.annotations.NullMarked;

/** What all live sources share: their URIs, bookmarks, back-off and health. */
@NullMarked
package org.clocktwin.internal.connectors.source;

import org.jspecify.annotations.NullMarked;

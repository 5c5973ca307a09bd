/** How a running service is doing, as JSON and for Prometheus. */
@NullMarked
package org.clocktwin.internal.connectors.metrics;

import org.jspecify.annotations.NullMarked;

/** Publishes results and advice to InfluxDB 1 or 2. */
@NullMarked
package org.clocktwin.internal.connectors.influx;

import org.jspecify.annotations.NullMarked;

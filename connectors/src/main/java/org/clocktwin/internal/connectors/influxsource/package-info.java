/** Reads cycles from InfluxDB: polled as a live source, or a range of time as an archive. */
@NullMarked
package org.clocktwin.internal.connectors.influxsource;

import org.jspecify.annotations.NullMarked;

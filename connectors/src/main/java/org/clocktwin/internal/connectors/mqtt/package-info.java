/** Subscribes to an MQTT topic, on a session that the broker keeps while the twin is away. */
@NullMarked
package org.clocktwin.internal.connectors.mqtt;

import org.jspecify.annotations.NullMarked;

/** Reads a service's configuration file, and turns source URIs into sources. */
@NullMarked
package org.clocktwin.internal.connectors.config;

import org.jspecify.annotations.NullMarked;

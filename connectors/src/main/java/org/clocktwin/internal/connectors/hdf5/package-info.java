/** HDF5 files: a whole run as ARTIQ saves it, and one shot as labscript does. */
@NullMarked
package org.clocktwin.internal.connectors.hdf5;

import org.jspecify.annotations.NullMarked;

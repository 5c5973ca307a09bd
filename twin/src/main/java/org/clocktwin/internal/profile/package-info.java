/** A clock's parameters, read from YAML, checked and hashed. */
@NullMarked
package org.clocktwin.internal.profile;

import org.jspecify.annotations.NullMarked;

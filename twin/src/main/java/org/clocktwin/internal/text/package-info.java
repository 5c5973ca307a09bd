/** What every reader of people's text shares: encodings, spelling and the error that names the place. */
@NullMarked
package org.clocktwin.internal.text;

import org.jspecify.annotations.NullMarked;

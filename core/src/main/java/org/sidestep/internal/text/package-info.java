/** Reads text as people type and save it. */
@NullMarked
package org.sidestep.internal.text;

import org.jspecify.annotations.NullMarked;

/** Writes a scenario's DCP controller as C. */
@NullMarked
package org.sidestep.internal.export;

import org.jspecify.annotations.NullMarked;

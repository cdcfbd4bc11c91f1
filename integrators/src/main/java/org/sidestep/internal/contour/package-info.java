/** Traces the zero level of a function in the plane, and follows other functions along it. */
@NullMarked
package org.sidestep.internal.contour;

import org.jspecify.annotations.NullMarked;

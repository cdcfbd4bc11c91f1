/** Solves the triangular linear complementarity problem behind the DCP controller. */
@NullMarked
package org.sidestep.lcp;

import org.jspecify.annotations.NullMarked;

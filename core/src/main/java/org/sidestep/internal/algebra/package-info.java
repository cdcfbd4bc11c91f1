/** Holds formulas as a graph of shared subexpressions, and differentiates them. */
@NullMarked
package org.sidestep.internal.algebra;

import org.jspecify.annotations.NullMarked;

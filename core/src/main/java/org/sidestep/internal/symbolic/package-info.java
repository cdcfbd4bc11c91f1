/** Derives from a scenario's formulas the expressions that control laws use. */
@NullMarked
package org.sidestep.internal.symbolic;

import org.jspecify.annotations.NullMarked;

/** Small pieces of arithmetic that several packages share. */
@NullMarked
package org.sidestep.internal.numeric;

import org.jspecify.annotations.NullMarked;

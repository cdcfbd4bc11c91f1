/** Corrects a method's input: to stay safe while it is held, or where no input is feasible. */
@NullMarked
package org.sidestep.internal.guard;

import org.jspecify.annotations.NullMarked;

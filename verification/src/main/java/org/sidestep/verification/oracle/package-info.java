/**
 * Works out what should hold at a state from the model alone, with none of the controllers' code.
 */
@NullMarked
package org.sidestep.verification.oracle;

import org.jspecify.annotations.NullMarked;

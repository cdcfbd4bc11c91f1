/** Chooses the states at which a property is tried, and says how to replay one. */
@NullMarked
package org.sidestep.verification.cases;

import org.jspecify.annotations.NullMarked;

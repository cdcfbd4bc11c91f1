/** Runs the properties on a scenario through the JUnit Platform, and gives their results. */
@NullMarked
package org.sidestep.verification;

import org.jspecify.annotations.NullMarked;

/** Reads a scenario file, and says where and why it is wrong. */
@NullMarked
package org.sidestep.scenario;

import org.jspecify.annotations.NullMarked;

/** States a control problem: the plant, its certificates, its goal and its limits. */
@NullMarked
package org.sidestep.model;

import org.jspecify.annotations.NullMarked;

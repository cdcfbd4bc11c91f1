/** The assumptions and guarantees as jqwik properties, and the running of one of them. */
@NullMarked
package org.sidestep.verification.properties;

import org.jspecify.annotations.NullMarked;

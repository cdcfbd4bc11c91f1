/** A model whose parameters and table rows change between calls. */
@NullMarked
package org.sidestep.internal.live;

import org.jspecify.annotations.NullMarked;

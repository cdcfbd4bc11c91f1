/** The CLF-CBF-DCP controller of Yi, Koga, Gavrea and Atanasov. */
@NullMarked
package org.sidestep.dcp;

import org.jspecify.annotations.NullMarked;

/** Makes up problems that meet the assumptions, as plain Java and as scenario text. */
@NullMarked
package org.sidestep.verification.generated;

import org.jspecify.annotations.NullMarked;

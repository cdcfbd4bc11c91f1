package org.sidestep.verification.properties;

import net.jqwik.api.Arbitrary;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

/** What the classes of properties share: their cases come from the {@link Trial} in progress. */
@AddLifecycleHook(value = TrialHook.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
abstract class Properties {
  static final String CASES = "cases";

  @Provide(CASES)
  Arbitrary<Case> cases() {
    return Trial.current().cases();
  }
}

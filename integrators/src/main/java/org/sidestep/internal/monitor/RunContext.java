package org.sidestep.internal.monitor;

import org.sidestep.internal.loop.ClosedLoop;
import org.sidestep.internal.loop.EnforcedBoundary;
import org.sidestep.internal.loop.StateScales;
import org.sidestep.internal.ode.PathPoint;
import org.sidestep.internal.ode.StepControl;
import org.sidestep.internal.switching.FilippovField;
import org.sidestep.model.Problem;
import org.sidestep.scenario.Study;
import org.sidestep.scenario.Truth;

/**
 * What the monitors of one run may look at.
 *
 * @param problem in its autonomous form
 */
public record RunContext(
    Problem problem,
    Study study,
    Truth truth,
    ClosedLoop loop,
    StateScales scales,
    EnforcedBoundary boundary,
    StepControl control,
    FilippovField field,
    PathPoint start) {}

package org.sidestep.scenario;

import java.util.List;

/**
 * A scenario's formulas as they were typed, for display. Immutable.
 *
 * @param f the drift
 * @param g the input matrix, by rows
 * @param lyapunov V
 * @param lyapunovRate α_l, in {@code V}
 * @param barriers each h
 * @param barrierRate α_h, in {@code h}
 * @param nominal the desired input; empty if there is none
 */
public record Formulas(
    List<String> f,
    List<List<String>> g,
    String lyapunov,
    String lyapunovRate,
    List<String> barriers,
    String barrierRate,
    List<String> nominal) {}

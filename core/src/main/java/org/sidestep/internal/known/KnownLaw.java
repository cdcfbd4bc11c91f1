package org.sidestep.internal.known;

/**
 * Marks a method whose law is built from the problem's own formulas and conditions, so that the
 * simulator knows where it can change. The law of any other method is sampled more densely.
 */
public interface KnownLaw {}

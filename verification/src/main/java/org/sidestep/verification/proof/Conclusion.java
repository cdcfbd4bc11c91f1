package org.sidestep.verification.proof;

import java.util.List;

/**
 * Which of the paper's guarantees follow from the claims that were proved.
 *
 * @param theorems a sentence for each that holds as a theorem
 * @param unproved a sentence for each that does not, with the reason
 */
public record Conclusion(List<String> theorems, List<String> unproved) {}

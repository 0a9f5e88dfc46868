package dev.varve.contract.internal.trace;

import java.util.List;

/**
 * What one file does.
 *
 * @param edits one for each table that it changes or writes to
 * @param alterations one for each of those that was there before it
 * @param trial what it does to rows
 */
public record Effects(
    List<Step> steps, List<Edit> edits, List<Alteration> alterations, Trial trial) {}

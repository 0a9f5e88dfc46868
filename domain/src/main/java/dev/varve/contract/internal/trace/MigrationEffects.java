package dev.varve.contract.internal.trace;

import java.util.List;

/**
 * What one migration did on the scratch database: the input to the lint rules.
 *
 * @param edits one for each table that it changes or writes to
 * @param alterations one for each of those that was there before it
 * @param trial what it did to sample rows
 */
public record MigrationEffects(
    List<ExecutedStatement> steps,
    List<TableEdit> edits,
    List<TableAlteration> alterations,
    TrialRun trial) {}

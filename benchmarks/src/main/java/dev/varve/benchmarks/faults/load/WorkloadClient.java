package dev.varve.benchmarks.faults.load;

import dev.varve.Tenant;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.records.Row;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Base class of the clients in a fault workload. A client sends numbered steps in order, retries
 * each until it is acknowledged, and afterwards checks the store against its own count.
 */
abstract class WorkloadClient {
  private volatile int acknowledged;
  private volatile int begun;
  private int replicated;
  private int lost;

  /** Sends a step's requests, the same each time. */
  abstract void send(RequestTracker tracker, int step)
      throws RequestTracker.UnacknowledgedException;

  /**
   * Throws unless the store holds each acknowledged step once, and no part of one that was never
   * begun.
   */
  abstract void audit(Tenant tenant, LoadedLedger ledger);

  boolean hasMore() {
    return true;
  }

  final void step(RequestTracker tracker) throws RequestTracker.UnacknowledgedException {
    begun = acknowledged + 1;
    send(tracker, acknowledged);
    acknowledged = begun;
  }

  /** Notes that no failover may lose the steps acknowledged so far. */
  final void markReplicated() {
    replicated = acknowledged;
  }

  final int replicated() {
    return replicated;
  }

  /** Goes back to {@link #markReplicated}, to send the later steps again. It must have stopped. */
  void acceptLoss() {
    lost += acknowledged - replicated;
    acknowledged = replicated;
    begun = replicated;
  }

  /** How many acknowledged steps failovers have lost. */
  int lost() {
    return lost;
  }

  final int acknowledged() {
    return acknowledged;
  }

  final int begun() {
    return begun;
  }

  final boolean isInDoubt() {
    return begun > acknowledged;
  }

  final void requireSteps(long found, String what) {
    ResultChecks.require(
        acknowledged <= found && found <= begun,
        "the store has %s to %s %s: it has %s".formatted(acknowledged, begun, what, found));
  }

  /** The texts that {@code format} gives for 0 to {@code count} - 1. */
  static List<String> numbered(int count, IntFunction<String> format) {
    return IntStream.range(0, count).mapToObj(format).toList();
  }

  static List<String> column(Stream<Row> rows, String name) {
    return rows.map(row -> String.valueOf(row.get(name))).toList();
  }
}

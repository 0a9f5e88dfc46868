package dev.varve.conformance.internal.simulation;

import dev.varve.Varve;
import java.util.Map;
import java.util.function.Consumer;

/**
 * One API call in a fault simulation, with whether it may be repeated and its expected effect on
 * the rows.
 *
 * @param onRows what its {@code ROWS_WRITTEN} entry does to the tenant's table of counters
 */
record SimulatedCall(
    String name,
    String tenant,
    Kind kind,
    Consumer<Varve> action,
    Consumer<Map<String, Long>> onRows) {

  /** What a success says, and whether a client may repeat the call. */
  enum Kind {
    /** Leaves exactly one entry when it succeeds. */
    WRITE,
    /** The same, under an idempotency key, so it may be repeated. */
    KEYED_WRITE,
    /** May leave any number of entries, and may be repeated. */
    REPEATABLE
  }

  static SimulatedCall repeatable(String name, String tenant, Consumer<Varve> action) {
    return new SimulatedCall(name, tenant, Kind.REPEATABLE, action, rows -> {});
  }

  @Override
  public String toString() {
    return name + " in " + tenant;
  }
}

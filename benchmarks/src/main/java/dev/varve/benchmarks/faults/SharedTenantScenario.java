package dev.varve.benchmarks.faults;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.benchmarks.faults.load.BoundedWaits;
import dev.varve.benchmarks.faults.load.TimedWriters;
import dev.varve.benchmarks.lab.ResultChecks;
import dev.varve.records.Query;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Two instances of the library write to one tenant, while the first also writes to a quiet tenant.
 * No write may fail. The rates are reported and not checked.
 */
final class SharedTenantScenario {
  private static final int SMALL_WRITERS = 4;
  private static final int LARGE_ROWS = 4_000;

  private final Varve first;
  private final Varve second;
  private final Duration length;
  private final List<String> figures = new ArrayList<>();
  private int tenants;
  private int errors;

  private SharedTenantScenario(Varve first, Varve second, Duration length) {
    this.first = first;
    this.second = second;
    this.length = length;
  }

  static String run(ScenarioContext scenarioContext) {
    String store = scenarioContext.freshStore();
    try (Varve first = Varve.open(store);
        Varve second = Varve.open(store)) {
      return new SharedTenantScenario(
              first, second, Duration.ofSeconds(scenarioContext.settings().repeats()))
          .measure();
    }
  }

  private String measure() {
    // A warm-up, which is not reported.
    beside("", newTenant(), 1, newTenant(), 1);
    figures.clear();

    TimedWriters alone = new TimedWriters(first.tenant(newTenant()), 1, 1);
    BoundedWaits.pause(length);
    alone.close();
    errors += alone.errors();
    figures.add("alone: quiet " + alone);

    beside("small writes to two tenants", newTenant(), 1, newTenant(), 1);
    sharing("small writes to one tenant", 1, 1);
    beside("large and small writes to two tenants", newTenant(), LARGE_ROWS, newTenant(), 1);
    sharing("large and small writes to one tenant", LARGE_ROWS, 1);
    sharing("large writes to one tenant", LARGE_ROWS, LARGE_ROWS);
    String report = "\n  " + String.join("\n  ", figures);
    ResultChecks.require(errors == 0, "no write fails:" + report);
    return "no write failed" + report;
  }

  private void sharing(String title, int firstRows, int secondRows) {
    String shared = newTenant();
    long written = beside(title, shared, firstRows, shared, secondRows);
    if (errors == 0) {
      long found = first.tenant(shared).table(TimedWriters.TABLE).query(Query.all()).count();
      ResultChecks.equal(written, found, "the rows after " + title);
    }
  }

  /** Runs the quiet tenant beside each instance's writers, and returns the rows of the latter. */
  private long beside(
      String title, String firstTenant, int firstRows, String secondTenant, int secondRows) {
    TimedWriters quiet = new TimedWriters(first.tenant(newTenant()), 1, 1);
    TimedWriters ofSecond = writers(second.tenant(secondTenant), secondRows);
    TimedWriters ofFirst = writers(first.tenant(firstTenant), firstRows);
    BoundedWaits.pause(length);
    // The second instance goes on until the first is done, or a starved write would get through.
    Stream.of(ofFirst, quiet, ofSecond).forEach(TimedWriters::close);
    errors += quiet.errors() + ofFirst.errors() + ofSecond.errors();
    figures.add("%s: quiet %s; first %s; second %s".formatted(title, quiet, ofFirst, ofSecond));
    return ofFirst.rowsWritten() + ofSecond.rowsWritten();
  }

  private static TimedWriters writers(Tenant tenant, int rows) {
    return new TimedWriters(tenant, rows == 1 ? SMALL_WRITERS : 1, rows);
  }

  private String newTenant() {
    String name = "tenant-" + ++tenants;
    first.tenants().create(name);
    TimedWriters.prepare(first.tenant(name));
    return name;
  }
}

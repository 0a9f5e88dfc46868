package dev.varve.app.cli.demo;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.EnsureOptions;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;

/**
 * Fills the demo's store with half a year of simulated activity by a few tenants, ending in the
 * middle of a schema rollout.
 */
final class DemoScenario {
  static final String TENANT = "harbour";

  /** The tenant that has more customers than fit in one backfill batch. */
  private static final String LARGEST = "gneiss";

  private static final List<String> OTHERS =
      List.of(
          "alder", "basalt", "cairn", "delta", "esker", "fjord", LARGEST, "loess", "moraine",
          "quartz", "tarn");

  private final Varve varve;
  private final DemoClock clock;
  private final DemoDataGenerator generator = new DemoDataGenerator(new Random(7410));

  DemoScenario(Varve varve, DemoClock clock) {
    this.varve = varve;
    this.clock = clock;
  }

  void populate() {
    List<String> all = Stream.concat(Stream.of(TENANT), OTHERS.stream()).toList();
    clock.moveTo(Duration.ofDays(184));
    all.forEach(this::createTenant);
    release(151, all, "release-12", DemoSchemas.WITH_CREDIT, "Add a credit limit");
    release(
        96, all, "release-19", DemoSchemas.WITH_CONTACT, "Contacts need not be email addresses");
    release(
        43, all.subList(0, 10), "release-27", DemoSchemas.WITH_SEGMENT, "Try customer segments");
    release(
        42,
        all.subList(0, 9),
        "on-call",
        DemoSchemas.WITH_CONTACT,
        "Segments slowed the nightly export");
    release(
        2,
        all.subList(0, 7),
        "release-34",
        DemoSchemas.WITH_TIER,
        "Pricing tiers, and room for larger limits");

    Tenant plant = varve.as("gateway").tenant(TENANT);
    varve.as("compliance").tenant(TENANT).rules().load(DemoDataGenerator.RULES, true);
    clock.moveTo(Duration.ofMinutes(47));
    varve.as("replicator").tenant(TENANT).events().apply(generator.earlyEvents());
    clock.moveTo(Duration.ZERO);
    plant.telemetry().ingestAll(generator.readings(clock.now()));
    // The demo runs no background jobs, so these two backfills stay in view: one begun, one
    // waiting.
    Varve release = varve.as("release-34");
    clock.runUntilFirstPause(() -> release.tenant(LARGEST).catalog().ensure(DemoSchemas.WITH_TIER));
    release
        .tenant("loess")
        .catalog()
        .ensure(DemoSchemas.WITH_TIER, EnsureOptions.defaults().waiting(false));
    varve
        .as("platform")
        .tenants()
        .set(
            TENANT,
            Map.of(
                "max_requests_per_second", "500", "max_stored_bytes", "1MiB", "max_tables", "20"));
    varve
        .as("platform")
        .tenants()
        .set(
            "cairn",
            Map.of("max_requests_per_second", "50", "max_stored_bytes", "8KiB", "max_tables", "2"));
  }

  private void createTenant(String name) {
    varve.as("platform").tenants().create(name);
    Tenant tenant = varve.as("release-1").tenant(name);
    int customers = name.equals(TENANT) ? 120 : 10 + 3 * name.length();
    EnsureOptions first = EnsureOptions.defaults().note("First release");
    tenant.catalog().ensure(DemoSchemas.CUSTOMERS, first);
    tenant.catalog().ensure(DemoSchemas.ORDERS, first);
    Tenant shop = varve.as("storefront").tenant(name);
    shop.table("customers")
        .putAll(generator.customers(name.equals(LARGEST) ? 1_200 : customers, clock.now()));
    shop.table("orders").putAll(generator.orders(3 * customers, customers, clock.now()));
  }

  private void release(
      int daysAgo, List<String> tenants, String by, TableSchema schema, String note) {
    clock.moveTo(Duration.ofDays(daysAgo).plusMinutes(daysAgo * 7L));
    EnsureOptions options = EnsureOptions.defaults().allowBreaking(true).note(note);
    tenants.forEach(name -> varve.as(by).tenant(name).catalog().ensure(schema, options));
  }
}

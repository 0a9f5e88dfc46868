package dev.varve.app.server.auth;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.EnsureOptions;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.TelemetryRecord;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** Makes tenants that hold every kind of data, under the names that the API's examples use. */
final class PopulatedTenants {
  /** It stands in their rows, notes, readings, events and ledger, and in no request. */
  static final String SECRET = "s3cret";

  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final String RULES =
      """
      {"metadata": {"version": "1"}, "tag_registry": {"boiler": "s3cret"},
       "rules": [{"id": "s3cret", "track": "symbolic",
                  "predicate": {"operator": "lt", "metric": "celsius", "value": 90}}]}""";

  private PopulatedTenants() {}

  /** With an admin's token, only the schemas may show, and they hold no secret. */
  static Tenant tenant(Varve varve) {
    Tenant tenant =
        varve.as(SECRET).tenant(varve.tenants().create("t" + COUNT.incrementAndGet()).name());
    ColumnType text = ColumnType.parse("text");
    TableSchema first = TableSchema.builder("clients").column("id", text).primaryKey("id").build();
    tenant.catalog().ensure(first, EnsureOptions.defaults().note(SECRET));
    tenant.catalog().ensure(first.toBuilder().column("name", text).build());
    tenant.table("clients").put(Row.of("id", "c-1").with("name", SECRET));
    tenant
        .catalog()
        .ensure(
            TableSchema.builder("people")
                .column("id", text)
                .column("name", text)
                .primaryKey("id")
                .audit(AuditLevel.VERSIONS)
                .build());
    tenant.table("people").put(Row.of("id", "c-1").with("name", SECRET));
    tenant.rules().load(RULES, true);
    tenant
        .telemetry()
        .ingest(
            TelemetryRecord.of(
                "r-1", Instant.parse("2026-01-05T09:00:00Z"), "boiler", Map.of("celsius", 80)));
    tenant.events().apply(Event.insert("e-1", "orders", Row.of("id", SECRET)));
    return tenant;
  }

  /** Every scope of the same kind as this one, but for itself. */
  static Set<Scope> allBut(Scope scope) {
    Set<Scope> others = EnumSet.copyOf(Scope.all(scope.isAdmin()));
    others.remove(scope);
    return others;
  }
}

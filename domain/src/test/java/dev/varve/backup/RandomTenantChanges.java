package dev.varve.backup;

import static dev.varve.testing.InMemoryFixture.row;
import static dev.varve.testing.InMemoryFixture.schema;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ports.Signer;
import dev.varve.records.Query;
import dev.varve.records.WriteBatch;
import dev.varve.rollout.Event;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.spi.SignerKey;
import dev.varve.testing.TestTime;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Makes seeded changes of every kind to tenant acme. */
final class RandomTenantChanges {
  private static final List<TableSchema> SCHEMAS =
      List.of(
          schema("t", "id int32 key", "n int32"),
          schema("t", "id int32 key", "n int32", "memo text =none"),
          schema("t", "id int64 key", "n decimal(12,2)", "index n"),
          schema("t", "id int32 key", "n int32", "unique n"),
          schema("t", "id text key", "n int32"));

  private final Varve varve;
  private final Tenant acme;
  private final TestTime time;
  private final Random random;
  private final boolean expiring;
  private final String publicKey = publicKey(1);
  private final AuditLevel level;
  private int next;

  /**
   * If {@code expiring}, some changes let days pass and run retention. The table has this level.
   */
  RandomTenantChanges(Varve varve, TestTime time, long seed, boolean expiring, AuditLevel level) {
    this.level = level;
    this.varve = varve;
    this.time = time;
    this.expiring = expiring;
    acme = varve.as("alice").tenant("acme");
    random = new Random(seed);
    acme.catalog().ensure(SCHEMAS.get(0).withAudit(level));
    if (expiring) {
      varve.tenants().set("acme", Map.of("retention_class", "transient"));
    }
  }

  static String publicKey(long seed) {
    byte[] prefix = HexFormat.of().parseHex("302a300506032b6570032100");
    return new SignerKey(Bytes.wrap(prefix).plus(Bytes.wrap(Signer.seeded(seed).newKey()))).pem();
  }

  static String rules(int version) {
    return """
        {"metadata": {"version": "%d"}, "tag_registry": {"s": "r"}, "rules": [{"id": "r", "track": "symbolic",
         "predicate": {"operator": "window_sum", "metric": "v", "seconds": 60, "value": %d}}]}
        """
        .formatted(version, version);
  }

  void makeOne() {
    time.advance(Duration.ofSeconds(1));
    try {
      change(
          random.nextInt(level.hidesKeys() ? 24 : 20),
          Integer.toString(random.nextInt(6)),
          random.nextInt(4));
    } catch (VarveException refusal) {
      if (refusal.code() == ErrorCode.CORRUPT) {
        throw refusal;
      }
    }
  }

  private TableSchema anySchema() {
    return SCHEMAS.get(random.nextInt(SCHEMAS.size()));
  }

  private void change(int kind, String id, int n) {
    EnsureOptions breaking = EnsureOptions.defaults().allowBreaking(true).waiting(n > 0);
    switch (kind) {
      case 0, 1 -> acme.table("t").delete(id);
      case 2, 3, 4 -> acme.catalog().ensure(anySchema().withAudit(level), breaking);
      case 5 -> acme.catalog().prune("t", Prune.keepLast(1 + n));
      case 6 -> {
        if (n == 0) {
          acme.catalog().drop("t");
          acme.catalog().ensure(anySchema().withAudit(level));
        } else if (n == 1) {
          varve.rotateLedgerKey();
        } else {
          TableSchema present = acme.catalog().describe("t").schema();
          acme.catalog()
              .importPast(
                  "t", List.of(PastStep.found(present).withPolicies(List.of("POLICY " + id))));
        }
      }
      case 7 -> varve.tenants().set("acme", Map.of("max_tables", "1" + n));
      case 8 -> acme.rules().load(rules(n), true);
      case 9 -> {
        if (n < 2) {
          acme.rules().trust(publicKey);
        } else {
          acme.rules().distrust(publicKey);
        }
      }
      case 10 ->
          acme.telemetry()
              .ingest(TelemetryRecord.of("r" + next++, time.now(), "s", Map.of("v", n)));
      case 11 ->
          acme.events()
              .apply(Event.update("e" + next++, "t", row("id", id, n < 2 ? "n" : "memo", "" + n)));
      case 12 -> {
        if (expiring) {
          time.advance(Duration.ofDays(2 + n));
          acme.ledger().expire();
        }
      }
      case 13 -> {
        if (n == 0) {
          varve.tenants().set("acme", Map.of("buffer_retention_days", "1"));
          time.advance(Duration.ofDays(3));
          acme.telemetry().expire();
        }
      }
      case 20 -> acme.audit("t").erase(id);
      case 21 -> acme.withIdempotencyKey("k" + next++).table("t").put(row("id", id, "n", n));
      case 22 ->
          acme.write(
              new WriteBatch()
                  .put("t", row("id", 9, "n", 9))
                  .delete("t", id)
                  .put("u", row("id", id)));
      case 23 -> {
        // The second table goes through the levels whenever it is empty.
        acme.catalog()
            .ensure(
                schema("u", "id text key").withAudit(List.of(AuditLevel.values()).get(n % 3)),
                breaking);
        acme.table("u")
            .query(Query.all())
            .toList()
            .forEach(row -> acme.table("u").delete(row.get("id")));
      }
      default -> acme.table("t").put(row("id", id, "n", n));
    }
  }
}

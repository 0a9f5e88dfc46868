package dev.varve.conformance.internal.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.audit.AsOf;
import dev.varve.audit.Erasure;
import dev.varve.audit.TableAudit;
import dev.varve.catalog.EnsureOptions;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.records.Row;
import dev.varve.rollout.Event;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/** Generates API calls on row history, past reads, row proofs, erasure and the change feed. */
public final class AuditCalls {
  private static final TenantTable VERSIONS = new TenantTable("a", "versions");
  private static final TenantTable PRIVATE = new TenantTable("a", "private");

  private AuditCalls() {}

  /** Scripts on one table of each level. Few keys, so that a row is written many times. */
  public static Arbitrary<List<ApiCall>> scripts() {
    Arbitrary<TenantTable> tables =
        Arbitraries.of(VERSIONS, VERSIONS, VERSIONS, PRIVATE, PRIVATE, TenantTable.THINGS);
    Arbitrary<String> keys = Arbitraries.of("", "k", "k\0", "é");
    Arbitrary<Long> seqs = Arbitraries.longs().between(0, 24);
    Arbitrary<Row> rows =
        Combinators.combine(EdgeCaseValues.row(ScriptSchemas.THINGS), keys)
            .as((row, key) -> row.with("id", key));
    return Arbitraries.frequencyOf(
            Tuple.of(
                12,
                Combinators.combine(tables, rows.list().ofMinSize(1).ofMaxSize(2))
                    .as(RecordCalls::put)),
            Tuple.of(
                2,
                Combinators.combine(tables, keys)
                    .as((table, key) -> RecordCalls.delete(table, List.of(key)))),
            Tuple.of(
                2, Combinators.combine(tables, ScriptSchemas.variants()).as(AuditCalls::ensure)),
            Tuple.of(3, Combinators.combine(tables, keys).as(AuditCalls::history)),
            Tuple.of(
                3,
                Combinators.combine(tables, keys, seqs.map(AsOf::entry)).as(AuditCalls::getAsOf)),
            Tuple.of(2, Combinators.combine(tables, keys).as(AuditCalls::prove)),
            Tuple.of(2, Combinators.combine(tables, keys).as(AuditCalls::erase)),
            Tuple.of(3, seqs.map(AuditCalls::changes)),
            Tuple.of(2, LedgerCalls.any()))
        .list()
        .ofMaxSize(40)
        .withSizeDistribution(RandomDistribution.uniform())
        .map(
            calls ->
                Stream.concat(
                        Stream.of(
                            ensure(VERSIONS, ScriptSchemas.Variant.FIRST),
                            ensure(PRIVATE, ScriptSchemas.Variant.FIRST)),
                        calls.stream())
                    .toList());
  }

  /**
   * Rows are written, read in the past, proved, erased and expired. One is larger than a stored
   * value.
   */
  public static FixedScript lifeOfARow() {
    Row first =
        Row.of("id", "ann").with("a_text", "first").with("a_bytes", EdgeCaseValues.noise(250_000));
    return new FixedScript()
        .then(ensure(VERSIONS, ScriptSchemas.Variant.FIRST))
        .then(RecordCalls.put(VERSIONS, List.of(first, Row.of("id", "bob"))))
        .then(ensure(VERSIONS, ScriptSchemas.Variant.COLUMN_RENAMED))
        .then(RecordCalls.put(VERSIONS, List.of(first.with("a_text", "second"))))
        .then(
            history(VERSIONS, "ann"),
            "spare=",
            "type=INSERT",
            "before={a_text=\"first\", extra=\"unused\"}",
            "type=UPDATE")
        .then(getAsOf(VERSIONS, "ann", AsOf.entry(5)), "a_text=\"first\"", "extra=")
        .then(getAsOf(VERSIONS, "ann", AsOf.time(Instant.parse("2029-01-01T00:00:00Z"))), "empty")
        .then(prove(VERSIONS, "ann"), "intact=true")
        .then(
            ApiCall.of(
                "park",
                varve ->
                    varve
                        .tenant("a")
                        .events()
                        .apply(Event.update("e", "versions", Row.of("id", "ann").with("new", 1)))),
            "PARKED")
        .then(erase(TenantTable.THINGS, "ann"), "error invalid_argument")
        .then(erase(VERSIONS, "ann"), "parkedEvents=1", "rowExisted=true", "versions=2")
        .then(history(VERSIONS, "ann"), "[] then null")
        .then(changes(0), "bob", "erasedSeqs=[5:Long, 7:Long]", "type=ERASE")
        .then(LedgerCalls.retain("a", "transient"))
        .then(ApiCall.pause(Duration.ofDays(8)))
        .then(LedgerCalls.expire("a"))
        .then(changes(5), "error conflict")
        .then(history(VERSIONS, "bob"), "[] then null")
        .then(getAsOf(VERSIONS, "bob", AsOf.latest()), "bob")
        .then(ensure(PRIVATE, ScriptSchemas.Variant.FIRST))
        .then(RecordCalls.put(PRIVATE, List.of(first)))
        .then(prove(PRIVATE, "ann"), "intact=true")
        .then(erase(PRIVATE, "ann"), "rowExisted=true", "versions=0");
  }

  /** Each table is named for its level, and has the columns of {@link TenantTable#THINGS}. */
  private static ApiCall ensure(TenantTable table, ScriptSchemas.Variant variant) {
    String level = table.equals(TenantTable.THINGS) ? "keys" : table.table();
    String json =
        ScriptSchemas.of(ScriptSchemas.THINGS, variant)
            .toJson()
            .replace(
                "\"name\":\"things\"",
                "\"audit\":\"%s\",\"name\":\"%s\"".formatted(level, table.table()));
    EnsureOptions options = EnsureOptions.defaults().allowBreaking(true);
    return ApiCall.of(
        "ensure a level",
        varve -> table.catalog(varve).ensure(TableSchema.parse(json), options),
        table,
        variant);
  }

  private static ApiCall history(TenantTable table, String key) {
    return on(
        "row history",
        table,
        key,
        audit ->
            PageWalker.all(
                audit.historyPage(List.of(key), 2, null),
                cursor -> audit.historyPage(List.of(key), 2, cursor)));
  }

  private static ApiCall getAsOf(TenantTable table, String key, AsOf when) {
    return ApiCall.of(
        "get as of",
        varve -> varve.tenant(table.tenant()).audit(table.table()).getAsOf(when, key),
        table,
        key,
        when);
  }

  private static ApiCall prove(TenantTable table, String key) {
    return ApiCall.of(
        "prove a row",
        varve -> {
          Tenant tenant = varve.tenant(table.tenant());
          Proof proof = tenant.audit(table.table()).prove(key);
          Verification result = Auditor.trusting(tenant.ledger().keys()).verifyProof(proof, null);
          assertThat(result.problem()).isNull();
          return List.of(proof.toJson(), result);
        },
        table,
        key);
  }

  /** The remote client gives every write an idempotency key, so the count of those is left out. */
  private static ApiCall erase(TenantTable table, String key) {
    return on(
        "erase",
        table,
        key,
        audit -> {
          Erasure erased = audit.erase(key);
          return "parkedEvents=%s rowExisted=%s versions=%s %s"
              .formatted(
                  erased.parkedEvents(), erased.rowExisted(), erased.versions(), erased.seq());
        });
  }

  private static ApiCall changes(long from) {
    return ApiCall.of(
        "changes", varve -> varve.tenant("a").changes().page(from, Duration.ZERO), from);
  }

  private static ApiCall on(
      String name, TenantTable table, String key, Function<TableAudit, ?> action) {
    return ApiCall.of(
        name, varve -> action.apply(varve.tenant(table.tenant()).audit(table.table())), table, key);
  }
}

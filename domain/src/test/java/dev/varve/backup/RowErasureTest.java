package dev.varve.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.audit.Erasure;
import dev.varve.audit.spi.AuditResults;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Proof;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.PendingTable;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** After an erasure, no key or value of the store holds the row, or an unsalted hash of its key. */
class RowErasureTest extends BackupFixture {
  private static final String ANN = "ann@example.com";
  private static final List<String> SECRETS = List.of(ANN, "Ann Smith", "dropped secret");

  private final Table<Row> people = acme.table("people");

  private void declare(AuditLevel level, String... columns) {
    catalog.ensure(schema("people", columns).withAudit(level), BREAKING);
  }

  private String everythingStored() {
    StringBuilder hex = new StringBuilder();
    RawKeys.of(store, ACME)
        .forEach((key, value) -> hex.append(Bytes.wrap(key.bytes())).append(value));
    return hex.toString();
  }

  private static List<String> inHex(List<String> texts) {
    return texts.stream().map(text -> Bytes.wrap(text.getBytes(UTF_8)).toString()).toList();
  }

  private void assertErased() {
    Bytes key = Bytes.of(OrderedValues.write(new ByteWriter(), ANN));
    List<String> traces = new ArrayList<>(inHex(SECRETS));
    traces.add(Hash.of(key.array()).toString());
    traces.add(Hash.of(Keyspace.rows(2).plus(key).key().array()).toString().substring(0, 32));
    Bytes named = Bytes.wrap("people\0".getBytes(UTF_8)).plus(key);
    traces.add(Hash.of(named.array()).toString().substring(0, 32));
    assertThat(everythingStored()).doesNotContain(traces);
    assertThat(Bytes.wrap(export(admin(store))).toString()).doesNotContain(traces);
    assertThat(problems(store)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"PRIVATE", "VERSIONS"})
  void nothingOfTheRowIsLeftAndEverythingStillVerifies(AuditLevel level) {
    declare(level, "id text key", "name text", "note text", "index name", "unique note");
    people.put(row("id", ANN, "name", "Ann Smith", "note", "dropped secret"));
    people.put(row("id", "bob", "name", "Bob"));
    acme.events().apply(Event.update("e-" + ANN, "people", row("id", ANN, "name", "Ann Smith")));
    acme.events()
        .apply(Event.update("e2-" + ANN, "people", row("id", ANN, "unknown", "Ann Smith")));

    acme.events().apply(Event.update("stays", "people", row("id", "bob", "unknown", 1)));
    Table<Row> once = acme.withIdempotencyKey("once").table("people");
    once.update(Update.set("name", "Ann Smith"), ANN);
    assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        () ->
            declare(
                level, "id text key", "name text(2)", "note text", "index name", "unique note"));
    // The dropped column stays in the row's bytes, and its index waits to be swept.
    catalog.ensure(
        schema("people", "id text key", "name text", "index name").withAudit(level),
        BREAKING.waiting(false));
    Checkpoint checkpoint = acme.ledger().checkpoint();
    Proof bob = acme.audit("people").prove("bob");
    assertThat(everythingStored()).contains(inHex(SECRETS));
    assertThat(acme.ledger().entries().map(LedgerEntry::payloadJson))
        .noneMatch(payload -> SECRETS.stream().anyMatch(payload::contains));

    Erasure erasure = acme.audit("people").erase(ANN);

    assertErased();
    assertThat(erasure)
        .isEqualTo(
            new AuditResults.ErasureValue(
                OptionalLong.of(acme.ledger().size()),
                true,
                level == AuditLevel.VERSIONS ? 3 : 0,
                1,
                1,
                List.of()));
    assertRefused(
        ErrorCode.ALREADY_EXISTS, () -> once.update(Update.set("name", "Ann Smith"), ANN));
    assertThat(acme.events().pending())
        .singleElement()
        .extracting(PendingTable::pending)
        .isEqualTo(1L);
    Auditor auditor = Auditor.trusting(acme.ledger().keys());
    assertThat(auditor.verifyLedger(acme.ledger(), checkpoint).intact()).isTrue();
    assertThat(auditor.verifyProof(bob, checkpoint).intact()).isTrue();
    assertThat(acme.audit("people").erase(ANN).seq()).isEmpty();
  }

  @Test
  void anotherRowsParkedEventDoesNotNameTheRowThatItCollidesWith() {
    declare(AuditLevel.PRIVATE, "id text key", "seat int32", "unique seat");
    people.put(row("id", ANN, "seat", 1));
    assertThat(
            acme.events().apply(Event.insert("e", "people", row("id", "bob", "seat", 1))).outcome())
        .isEqualTo(EventResult.Outcome.PARKED);

    acme.audit("people").erase(ANN);
    assertErased();
  }

  @Test
  void resultsFromBeforeTheTableWasDroppedAreErasedAndThoseOfOtherTablesStay() {
    declare(AuditLevel.PRIVATE, "id text key", "name text");
    people.put(row("id", ANN));
    acme.withIdempotencyKey("once").table("people").update(Update.set("name", "Ann Smith"), ANN);
    acme.events().apply(Event.update("stays", "people", row("id", "bob", "unknown", 1)));
    people.put(row("id", ANN));
    catalog.drop("people");
    declare(AuditLevel.PRIVATE, "id text key", "name text");
    catalog.ensure(schema("others", "id text key").withAudit(AuditLevel.PRIVATE));
    acme.withIdempotencyKey("other").table("others").put(row("id", ANN));

    assertThat(acme.audit("people").erase(ANN).idempotentResults()).isEqualTo(1);
    assertThat(acme.audit("others").erase(ANN).idempotentResults()).isEqualTo(1);
    assertErased();
  }

  @Test
  void aDeletedRowWithManyTracesTakesSeveralCommits() {
    declare(AuditLevel.VERSIONS, "id text key", "name text");
    long empty = varve.tenants().describe("acme").usage().storedBytes();
    for (int i = 0; i < 1_100; i++) {
      time.advance(Duration.ofMinutes(1));
      acme.withIdempotencyKey("key " + i)
          .table("people")
          .put(row("id", ANN, "name", "Ann Smith" + "x".repeat(i % 400 == 0 ? 900_000 : 0)));
    }
    people.delete(ANN);

    Erasure erasure = acme.audit("people").erase(ANN);
    assertThat(List.of(erasure.versions(), erasure.idempotentResults()))
        .containsExactly(1_101L, 1_100L);
    assertThat(varve.tenants().describe("acme").usage().storedBytes()).isEqualTo(empty);
    assertErased();
  }

  @Test
  void aBackfillThatStoppedAtTheRowForgetsItAndGoesOn() {
    declare(AuditLevel.PRIVATE, "id text key", "name text");
    people.putAll(IntStream.range(0, 999).mapToObj(i -> row("id", "a" + i)).toList());
    people.putAll(List.of(row("id", ANN, "name", "Ann Smith"), row("id", "bob")));
    TableSchema indexed =
        schema("people", "id text key", "name text", "index name").withAudit(AuditLevel.PRIVATE);
    catalog.ensure(indexed, BREAKING.waiting(false));
    Store stopping =
        new InterceptedStore(store)
            .beforeEachCall(
                () -> {
                  if (catalog.describe("people").backfilledRows().orElse(0) == 1_000) {
                    throw new StoreException.Unavailable("stopped", null);
                  }
                });
    assertThatThrownBy(() -> open(stopping, 2).finishBackfills())
        .isInstanceOf(VarveException.class);

    acme.audit("people").erase(ANN);
    assertErased();
    varve.finishBackfills();
    assertThat(storedKeys(Keyspace.Family.INDEX)).isEqualTo(5 + 1_000);
  }

  @Test
  void theIndexOfReceiptsGoesWithTheirDay() {
    declare(AuditLevel.PRIVATE, "id text key");
    acme.withIdempotencyKey("old").table("people").put(row("id", ANN));
    time.advance(Duration.ofDays(2));
    acme.withIdempotencyKey("new").table("people").put(row("id", "bob"));

    assertThat(storedKeys(Keyspace.Family.RECEIPTS_BY_ROW)).isEqualTo(1);
  }

  @Test
  void aKeysTableRefusesAndSaysWhy() {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> acme.audit("accounts").erase(1))
        .hasMessageContaining("the ledger holds each row's key in clear");
    assertThat(accounts.get(1)).isPresent();
  }
}

package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Verification;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.store.Store;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.rollout.Event;
import dev.varve.rollout.EventResult;
import dev.varve.schema.TableSchema;
import dev.varve.testing.BoundedCall;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.RandomCorruption;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Parsers of callers' input: intact input round-trips, and damaged input is either refused or read
 * exactly as it now stands.
 */
class DecodersTest extends InMemoryFixture {
  private final Table<Row> notes = acme.table("notes");

  DecodersTest() {
    catalog.ensure(schema("notes", "id text key", "size int64", "body text", "index size"));
  }

  private static String text(Random random) {
    List<String> parts =
        List.of("a", "\"", "'", "\\", "\n", ";", "--", "/*", "$$", "\u00e9", "\ud83d\ude00", " ");
    return random
        .ints(1 + random.nextInt(8), 0, parts.size())
        .mapToObj(parts::get)
        .collect(Collectors.joining());
  }

  private static Row note(Random random) {
    return row(
        "id", text(random) + random.nextLong(), "size", random.nextLong(), "body", text(random));
  }

  /** The result, or nothing if the input was refused as the caller's fault. */
  private static <T> Optional<T> unlessRefused(Supplier<T> decode) {
    try {
      return Optional.of(BoundedCall.call(decode));
    } catch (VarveException e) {
      assertThat(e.code()).as(e.getMessage()).isIn(ErrorCode.INVALID_ARGUMENT, ErrorCode.TOO_LARGE);
      return Optional.empty();
    }
  }

  @Property(tries = 300, seed = "1")
  void aCursorLeadsToTheNextPageOrIsRefused(@ForAll long seed) {
    Random random = new Random(seed);
    notes.putAll(List.of(note(random), note(random), note(random)));
    Query query = Query.all().orderBy(random.nextBoolean() ? "id" : "size");
    List<Row> firstTwo = notes.page(query.pageSize(2)).items();
    String cursor = notes.page(query.pageSize(1)).cursor();
    assertThat(notes.page(query.pageSize(1).after(cursor)).items())
        .containsExactly(firstTwo.get(1));

    // Base64 has spare bits in its last letter.
    unlessRefused(
            () -> notes.page(query.pageSize(1).after(RandomCorruption.corrupt(cursor, random))))
        .ifPresent(page -> assertThat(page.items()).containsExactly(firstTwo.get(1)));
  }

  @Property(tries = 100, seed = "2")
  void aCheckpointIsSignedOnlyWhileItSaysTheSame(@ForAll long seed) {
    Random random = new Random(seed);
    notes.put(note(random));
    Checkpoint signed = acme.ledger().checkpoint();
    LedgerKey key = acme.ledger().keys().get(0);
    assertThat(Checkpoint.parse(signed.toString())).isEqualTo(signed);
    assertThat(LedgerKey.parse(key.toString())).isEqualTo(key);

    unlessRefused(() -> Checkpoint.parse(RandomCorruption.corrupt(signed.toString(), random)))
        .filter(read -> read.isSignedBy(key))
        .ifPresent(
            read ->
                assertThat(
                        List.of(read.origin(), read.size(), HexFormat.of().formatHex(read.root())))
                    .isEqualTo(
                        List.of(
                            signed.origin(),
                            signed.size(),
                            HexFormat.of().formatHex(signed.root()))));
    unlessRefused(() -> LedgerKey.parse(RandomCorruption.corrupt(key.toString(), random)))
        .ifPresent(read -> assertThat(read).isEqualTo(key));
  }

  @Property(tries = 30, seed = "3")
  void aBackupRestoresTheSameStoreOrIsRefused(@ForAll long seed) {
    Random random = new Random(seed);
    notes.put(note(random));
    byte[] backup = export(store);
    Store restored = new MemoryStore(time);
    StoreAdmin.open(restored, time).importFrom(new ByteArrayInputStream(backup));
    assertThat(export(restored)).isEqualTo(backup);

    for (int i = 0; i < 10; i++) {
      InputStream damaged = new ByteArrayInputStream(RandomCorruption.corrupt(backup, random));
      assertRefused(
          ErrorCode.INVALID_ARGUMENT,
          () ->
              BoundedCall.call(
                  () -> StoreAdmin.open(new MemoryStore(time), time).importFrom(damaged)));
    }
  }

  private byte[] export(Store from) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StoreAdmin.open(from, time).exportTo(out);
    return out.toByteArray();
  }

  @Property(tries = 5, seed = "4")
  void aLedgersExportVerifiesOnlyWithItsOwnEntries(@ForAll long seed) {
    Random random = new Random(seed);
    notes.put(note(random));
    Checkpoint signed = acme.ledger().checkpoint();
    Auditor auditor = Auditor.trusting(acme.ledger().keys());
    String export = acme.ledger().export(1, signed.size()).collect(Collectors.joining("\n"));
    assertThat(auditor.verifyExport(new StringReader(export), 1, signed).intact()).isTrue();

    for (int i = 0; i < 30; i++) {
      String damaged = RandomCorruption.corrupt(export, random);
      if (unlessRefused(() -> auditor.verifyExport(new StringReader(damaged), 1, signed))
          .filter(Verification::intact)
          .isPresent()) {
        assertThat(damaged).isEqualToIgnoringWhitespace(export);
      }
    }
  }

  @Property(tries = 500, seed = "5")
  void aDamagedEventWritesWhatItNowSaysOrNothingAndStopsNoOther(@ForAll long seed) {
    Random random = new Random(seed);
    Row row = note(random);
    String id = "event " + acme.ledger().size();
    Event damaged =
        Event.ofJson(
            RandomCorruption.corrupt(
                Event.insert("damaged " + id, "notes", note(random)).toJson(), random));

    List<EventResult> results =
        BoundedCall.call(
            () -> acme.events().apply(List.of(damaged, Event.insert(id, "notes", row))));

    assertThat(results).hasSize(2);
    assertThat(results.get(1).outcome()).isEqualTo(EventResult.Outcome.APPLIED);
    assertThat(notes.get(row.get("id"))).contains(row);
    if (unlessRefused(() -> Json.parse(damaged.toJson())).isEmpty()) {
      assertThat(results.get(0).outcome()).isEqualTo(EventResult.Outcome.REJECTED);
    }

    List<Row> expected = new ArrayList<>(List.of(row));
    if (results.get(0).outcome() == EventResult.Outcome.APPLIED) {
      Map<?, ?> says = (Map<?, ?>) Json.parse(damaged.toJson()).toTree();
      assertThat(results.get(0).id()).isEqualTo(says.get("id"));
      assertThat(List.of(says.get("table"), says.get("type")))
          .isEqualTo(List.of("notes", "insert"));
      expected.add(noteOf((Map<?, ?>) says.get("row")));
    }
    List<Row> written = notes.query(Query.all()).toList();
    assertThat(written).as(damaged.toJson()).containsExactlyInAnyOrderElementsOf(expected);
    written.forEach(each -> notes.delete(each.get("id")));
  }

  private static Row noteOf(Map<?, ?> members) {
    assertThat(List.<Object>copyOf(members.keySet())).isSubsetOf("id", "size", "body");
    Object size = members.get("size");
    return row(
        "id",
        members.get("id"),
        "size",
        size == null ? null : new BigDecimal(size.toString()).longValueExact(),
        "body",
        members.get("body"));
  }

  @Property(tries = 500, seed = "6")
  void theLexerFindsEachStatementWhateverItsStringsHold(
      @ForAll long seed, @ForAll Dialect dialect) {
    Random random = new Random(seed);
    List<String> statements =
        Stream.generate(
                () ->
                    "SELECT '%s' AS \"%s\""
                        .formatted(
                            text(random).replace("'", "''"), text(random).replace("\"", "\"\"")))
            .limit(3)
            .toList();
    String script = String.join("; -- it's\n/* ; */", statements);
    assertThat(SqlScript.of(script, dialect).statements())
        .map(found -> script.substring(found.first().offset(), found.end()).replaceAll(";$", ""))
        .isEqualTo(statements);

    String damaged = RandomCorruption.corrupt(script, random);
    int previousEnd = 0;
    for (SqlStatement found :
        BoundedCall.call(() -> List.copyOf(SqlScript.of(damaged, dialect).statements()))) {
      assertThat(found.first().offset()).as(damaged).isBetween(previousEnd, found.end() - 1);
      previousEnd = found.end();
      assertThat(damaged.substring(found.first().offset(), found.end()))
          .startsWith(found.first().text());
    }
  }

  @Property(tries = 1_000, seed = "7")
  void aDamagedSchemaIsRefusedOrRoundTrips(@ForAll long seed) {
    String json =
        schema("t", "id decimal(12,2) key", "a text(9) not_null =x", "b timestamp", "unique a b")
            .toJson();
    unlessRefused(() -> TableSchema.parse(RandomCorruption.corrupt(json, new Random(seed))))
        .ifPresent(read -> assertThat(TableSchema.parse(read.toJson())).isEqualTo(read));
  }
}

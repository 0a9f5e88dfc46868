package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.Transaction;
import dev.varve.records.Query;
import dev.varve.rollout.Event;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.testing.BoundedCall;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.RandomCorruption;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * Every decoder of stored bytes, reached by damaging one entry of a store that has some of
 * everything.
 */
class DamagedStoreTest extends InMemoryFixture {
  private static final List<Partition> PARTITIONS =
      List.of(Partition.SYSTEM, new Partition("acme"), new Partition("default"));

  private static final List<Function<Varve, Object>> READS =
      List.of(
          on -> on.tenants().list().map(tenant -> tenant.name() + tenant.settings()).toList(),
          on ->
              on.tenant("acme").catalog().list().stream()
                  .map(table -> table.schema().toJson())
                  .toList(),
          on ->
              on.tenant("acme").catalog().history("notes").stream()
                  .map(entry -> entry.hash() + entry.migratedAt())
                  .toList(),
          on -> on.tenant("acme").table("notes").get("b"),
          on -> on.tenant("acme").table("plain").query(Query.all()).toList(),
          on -> on.tenant("acme").table("notes").query(Query.all()).toList(),
          on -> on.tenant("acme").table("notes").query(Query.all().orderBy("size")).toList(),
          on -> on.tenant("acme").events().list(null).map(event -> event.event().toJson()).toList(),
          on ->
              on.tenant("acme")
                  .telemetry()
                  .verdicts(VerdictQuery.all())
                  .map(record -> record.judgement().reasoning())
                  .toList());

  /** They reach the decoders that no read does: receipts, totals, queues and counts. */
  private final List<Function<Varve, Object>> furtherCalls =
      List.of(
          on -> on.tenant("acme").ledger().checkpoint(),
          on -> on.tenant("acme").ledger().keys(),
          on -> on.tenant("acme").catalog().check("notes", firstNotes().fingerprint()),
          on ->
              done(
                  () ->
                      on.tenant("acme")
                          .withIdempotencyKey("k")
                          .table("notes")
                          .putAll(List.of(row("id", "a", "size", 2), row("id", "b", "size", 1)))),
          on -> done(() -> on.tenant("acme").table("notes").put(row("id", "b", "size", 3))),
          on ->
              on.tenant("acme")
                  .telemetry()
                  .ingest(TelemetryRecord.of("next", time.now(), "s", Map.of("v", 4))),
          on ->
              on.tenant("acme")
                  .events()
                  .apply(Event.update("f", "notes", row("id", "c", "size", 1))),
          on -> on.tenant("acme").catalog().ensure(schema("more", "id int32 key")),
          on ->
              on.tenant("acme")
                  .catalog()
                  .ensure(
                      schema(
                          "notes",
                          "id text key",
                          "size int64",
                          "body text =x",
                          "later int32",
                          "index size",
                          "index body")),
          on -> on.tenant("acme").telemetry().expire());

  private final List<Entry> entries = new ArrayList<>();
  private final List<Object> expectedAnswers;
  private final List<Entry> checksummed;

  DamagedStoreTest() {
    varve.tenants().set("acme", Map.of("max_tables", "9"));
    catalog.ensure(firstNotes());
    catalog.ensure(schema("plain", "id int32 key"));
    acme.table("plain").putAll(List.of(row("id", 1), row("id", 2)));
    acme.withIdempotencyKey("k")
        .table("notes")
        .putAll(List.of(row("id", "a", "size", 2), row("id", "b", "size", 1)));
    catalog.ensure(schema("notes", "id text key", "size int64", "body text =x", "index size"));
    acme.events().apply(Event.insert("e", "notes", row("id", "c", "later", 1)));
    acme.rules()
        .load(
            """
        {"metadata": {"version": "1"}, "tag_registry": {"s": "r"}, "rules": [{"id": "r", "track": "symbolic",
         "predicate": {"operator": "window_sum", "metric": "v", "seconds": 60, "value": 5}}]}
        """,
            true);
    for (int i = 0; i < 2; i++) {
      acme.telemetry().ingest(TelemetryRecord.of("r" + i, time.now(), "s", Map.of("v", 4)));
    }
    acme.ledger().checkpoint();
    for (Partition partition : PARTITIONS) {
      for (Space space : Space.values()) {
        entries.addAll(
            store.read(
                keys ->
                    keys.scan(new Scan(Range.all(partition, space), false, 1_000, 1 << 20))
                        .entries()));
      }
    }

    expectedAnswers = READS.stream().map(read -> read.apply(varve)).toList();
    checksummed =
        entries.stream()
            .filter(entry -> Arrays.equals(entry.value(), withFixedChecksum(entry, body -> body)))
            .toList();
  }

  private static TableSchema firstNotes() {
    return schema("notes", "id text key", "size int64", "index size");
  }

  private static boolean done(Runnable call) {
    call.run();
    return true;
  }

  private static boolean isOf(Entry entry, Keyspace.Family... families) {
    return Stream.of(families)
        .anyMatch(family -> family.has(entry.key().space(), Bytes.wrap(entry.key().bytes())));
  }

  /** The value with its fields changed, under a checksum that fits them. */
  private static byte[] withFixedChecksum(Entry entry, UnaryOperator<byte[]> change) {
    byte[] value = entry.value();
    // A value that may be split starts with its count of pieces, which is outside the checksum.
    int start =
        isOf(
                entry,
                Keyspace.Family.ROW,
                Keyspace.Family.TABLE,
                Keyspace.Family.RECEIPT,
                Keyspace.Family.PARKED)
            ? 1
            : 0;
    byte[] body =
        change.apply(
            Arrays.copyOfRange(value, start, Math.max(start, value.length - Integer.BYTES)));
    CRC32C crc = new CRC32C();
    crc.update(body);
    return ByteBuffer.allocate(start + body.length + Integer.BYTES)
        .put(value, 0, start)
        .put(body)
        .putInt((int) crc.getValue())
        .array();
  }

  /** Replacing one byte with a small number turns a tag, a count or an id into another. */
  private static byte[] corrupted(byte[] body, Random random) {
    if (random.nextBoolean()) {
      return RandomCorruption.corrupt(body, random);
    }
    body[random.nextInt(body.length)] = (byte) random.nextInt(12);
    return body;
  }

  private Store with(Entry original, Entry damaged) {
    Store copy = new MemoryStore(time);
    copy.write(
        Set.copyOf(PARTITIONS),
        keys -> {
          entries.forEach(entry -> put(keys, entry.equals(original) ? damaged : entry));
          return true;
        });
    return copy;
  }

  private static void put(Transaction keys, Entry entry) {
    if (entry.key().space() == Space.LOG) {
      keys.append(entry.key(), entry.value());
    } else {
      keys.put(entry.key(), entry.value());
    }
  }

  /** Nothing, if it fails with a Varve error. Any other exception fails the test. */
  private <T> Optional<T> attempt(Supplier<T> call) {
    try {
      return Optional.of(BoundedCall.call(call));
    } catch (VarveException e) {
      assertThat(e.code())
          .as(e.getMessage())
          .isNotIn(ErrorCode.INTERNAL, ErrorCode.OUTCOME_UNKNOWN);
      return Optional.empty();
    }
  }

  private boolean checksClean(Store on) {
    List<Object> findings = new ArrayList<>();
    return attempt(() -> StoreAdmin.open(on, time).check(findings::add)).isPresent()
        && findings.isEmpty();
  }

  @Property(tries = 200, seed = "1")
  void aDamagedValueGivesAnErrorOrTheRightAnswer(@ForAll long seed) {
    Random random = new Random(seed);
    Entry entry = entries.get(random.nextInt(entries.size()));
    Store damaged =
        with(entry, new Entry(entry.key(), RandomCorruption.corrupt(entry.value(), random)));
    boolean clean = checksClean(damaged);

    for (int i = 0; i < READS.size(); i++) {
      Function<Varve, Object> read = READS.get(i);
      Optional<Object> answer = attempt(() -> read.apply(open(damaged, 2)));
      if (clean || answer.isPresent()) {
        assertThat(answer)
            .as("read %s with the value of %s damaged", i, entry.key())
            .contains(expectedAnswers.get(i));
      }
    }
  }

  /**
   * An entry under another key is simply absent for a look-up. For rows, indexes, tables and the
   * ledger, the check tells.
   */
  @Property(tries = 200, seed = "2")
  void aDamagedKeyGivesNoForeignErrorAndLosesNoRowUnnoticed(@ForAll long seed) {
    Random random = new Random(seed);
    Entry entry = entries.get(random.nextInt(entries.size()));
    Key key =
        Key.of(
            entry.key().partition(),
            entry.key().space(),
            RandomCorruption.corrupt(entry.key().bytes(), random));
    Assume.that(entries.stream().noneMatch(other -> other.key().equals(key)));
    Store damaged = with(entry, new Entry(key, entry.value()));
    boolean clean = checksClean(damaged);
    if (isOf(entry, Keyspace.Family.LEDGER)) {
      assertThat(clean).as("clean with %s turned into %s", entry.key(), key).isFalse();
    }

    for (int i = 0; i < READS.size(); i++) {
      Function<Varve, Object> read = READS.get(i);
      Optional<Object> answer = attempt(() -> read.apply(open(damaged, 2)));
      if (clean && isOf(entry, Keyspace.Family.ROW, Keyspace.Family.INDEX, Keyspace.Family.TABLE)) {
        assertThat(answer)
            .as("read %s with %s turned into %s", i, entry.key(), key)
            .contains(expectedAnswers.get(i));
      }
    }
  }

  /** A flag at the end announces further fields, and chance seldom hits it. */
  @Example
  void aSetFlagAtTheEndOfAValueGivesAnAnswerOrAVarveError() {
    for (Entry entry : checksummed) {
      assertSurvives(
          entry,
          body ->
              ByteBuffer.allocate(body.length + 1)
                  .put(body)
                  .put(body.length - 1, (byte) 1)
                  .array());
    }
  }

  @Example
  void resealingReachesEachKindOfSealedValueAndEachCallWorksUndamaged() {
    assertThat(
            Stream.of(Keyspace.Family.values())
                .filter(family -> checksummed.stream().anyMatch(entry -> isOf(entry, family)))
                .map(Keyspace.Family::name))
        .contains(
            "TENANT",
            "LEDGER_KEYS",
            "HEAD",
            "SETTINGS",
            "RECEIPT",
            "TABLE_COUNT",
            "TABLE",
            "HISTORY",
            "FINGERPRINT",
            "BUFFER",
            "SUBJECT",
            "BUFFER_DAY",
            "RULE_VERSION",
            "QUEUE",
            "PARKED",
            "ROW");
    assertThat(furtherCalls).allSatisfy(call -> assertThat(call.apply(varve)).isNotNull());
  }

  /**
   * With a valid checksum, a damaged value may read as another value. So the claim is only that of
   * {@link #attempt}: an answer or a Varve error, with no hang and no huge allocation.
   */
  @Property(tries = 400, seed = "3")
  void aResealedValueGivesAnAnswerOrAVarveError(@ForAll long seed) {
    Random random = new Random(seed);
    Entry entry = checksummed.get(random.nextInt(checksummed.size()));
    assertSurvives(entry, body -> corrupted(body, random));
  }

  private void assertSurvives(Entry entry, UnaryOperator<byte[]> change) {
    Store damaged = with(entry, new Entry(entry.key(), withFixedChecksum(entry, change)));
    assertThatCode(
            () -> {
              checksClean(damaged);
              Stream.concat(READS.stream(), furtherCalls.stream())
                  .forEach(call -> attempt(() -> call.apply(open(damaged, 2))));
            })
        .as("with the value of %s resealed", entry.key())
        .doesNotThrowAnyException();
  }
}

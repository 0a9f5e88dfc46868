package dev.varve.app.commands.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.Cli;
import dev.varve.encoding.Json;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.ports.store.Transaction;
import dev.varve.records.Row;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.tenancy.internal.Keyspace.Family;
import dev.varve.tenancy.internal.TenantView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes the files that {@link Version1Test} reads: a store with every kind of key, and its
 * companions.
 */
final class SampleStore {
  /** These last only while an export, an import or a deletion runs. */
  private static final Set<Family> PASSING = Set.of(Family.JOURNAL, Family.PROBE, Family.UNSETTLED);

  private static final String EVERY_TYPE =
      """
      {"name": "things", "primary_key": ["id"],
       "indexes": [{"name": "by_all", "columns": ["flag", "big", "huge", "real", "price", "at", "day", "uid", "blob"]}],
       "columns": [{"name": "id", "type": "int32"}, {"name": "flag", "type": "bool"}, {"name": "big", "type": "int64"},
         {"name": "huge", "type": "uint64"}, {"name": "real", "type": "float64"}, {"name": "price", "type": "decimal(9,2)"},
         {"name": "words", "type": "text"}, {"name": "blob", "type": "bytes"}, {"name": "at", "type": "timestamp"},
         {"name": "day", "type": "date"}, {"name": "uid", "type": "uuid"}, {"name": "doc", "type": "json"}]}""";

  static final String THING =
      """
      {"id":-1,"flag":true,"big":"-9223372036854775808","huge":"18446744073709551615","real":0.1,"price":"-12.50",\
      "words":"naïve ☕","blob":"AP8=","at":"2026-03-01T09:00:00.000001Z","day":"2026-03-01",\
      "uid":"123e4567-e89b-12d3-a456-426614174000","doc":{"a":[1.50,null]}}""";

  private SampleStore() {}

  static void make(Path home, Path into) throws IOException {
    Cli cli = new Cli(home);
    Path database = home.resolve("varve.db");
    String url = "sqlite:" + database;
    longAgo(url);
    Files.createDirectories(into);
    Files.writeString(into.resolve("checkpoint.txt"), cli.ok("ledger", "checkpoint").out());
    cli.ok("ledger", "key", "--rotate");
    Files.writeString(into.resolve("keys.txt"), cli.ok("ledger", "key", "--all").out());
    cli.ok("ledger", "expire");
    cli.ok("telemetry", "expire");
    cli.ok("tenant", "set", "default", "retention_class=", "buffer_retention_days=");
    tables(cli, home);
    cli.input(cli.ok("rules", "keygen").out()).ok("rules", "trust", "-");
    cli.ok("rules", "load", "../examples/boiler-rules.json", "--allow-unsigned");
    cli.ok("telemetry", "ingest", "../examples/boiler.csv", "--subject", "boiler");
    // Enough for the subject's totals to need keys of their own.
    cli.input(
            IntStream.range(0, 80)
                .mapToObj(i -> Instant.parse("2026-03-01T08:58:00Z").plusSeconds(i) + ",80.5")
                .collect(Collectors.joining("\n", "timestamp,celsius\n", "\n")))
        .ok("telemetry", "ingest", "-", "--subject", "boiler");
    cli.input(
            """
            {"id":"e1","table":"clients","type":"update","row":{"id":"c-1","active":false}}
            {"id":"e2","table":"clients","type":"update","row":{"id":"c-2","tier":"gold"}}
            {"id":"e3","table":"clients","type":"update","row":{"id":"c-2","active":false}}""")
        .ok("event", "apply", "-");
    unfinished(url);
    cli.ok("store", "export", into.resolve("backup.varve").toAbsolutePath().toString());
    requireEveryFamily(url);
    Files.copy(database, into.resolve("store.db"), StandardCopyOption.REPLACE_EXISTING);
  }

  private static void longAgo(String url) {
    Instant then = Instant.parse("2020-01-01T00:00:00Z");
    try (Varve varve = Varve.builder().time(() -> then).open(url)) {
      varve.tenants().set("default", Map.of("retention_class", "transient"));
      for (int i = 0; i < 38; i++) {
        varve
            .tenant("default")
            .telemetry()
            .ingest(
                TelemetryRecord.of("old-" + i, then, "valve", Json.parse("{\"state\":\"open\"}")));
      }
    }
  }

  private static void tables(Cli cli, Path home) throws IOException {
    cli.ok("catalog", "ensure", "../examples/clients.json");
    cli.ok("record", "put", "--table", "clients", "../examples/clients.csv");
    cli.ok("catalog", "ensure", "../examples/clients-v2.json", "--note", "Add a credit limit");
    cli.input(EVERY_TYPE).ok("catalog", "ensure", "-");
    cli.input(THING + "{\"id\":2,\"words\":\"" + "long ".repeat(20_100) + "\"}")
        .ok("record", "put", "--table", "things", "-");

    Path migrations = Files.createDirectory(home.resolve("migrations"));
    Files.writeString(
        migrations.resolve("V1__a.sql"), "CREATE TABLE notes (id INTEGER PRIMARY KEY);");
    Files.writeString(migrations.resolve("V2__b.sql"), "ALTER TABLE notes ADD COLUMN body TEXT;");
    cli.ok("tenant", "create", "acme");
    cli.ok("catalog", "import", migrations.toString(), "--tenant", "acme");
    cli.ok("catalog", "prune", "--table", "notes", "--keep-last", "1", "--tenant", "acme");
  }

  /** Leaves acme a receipt, a backfill to finish and garbage to sweep, as a crash would. */
  private static void unfinished(String url) {
    TableSchema tags =
        TableSchema.parse(
            "{\"name\":\"tags\",\"primary_key\":[\"id\"],\"columns\":[{\"name\":\"id\",\"type\":\"int32\"},{\"name\":\"tag\",\"type\":\"text\"}]}");
    try (Varve varve = Varve.open(url)) {
      Tenant acme = varve.tenant("acme");
      acme.catalog().ensure(tags);
      acme.withIdempotencyKey("once").table("tags").put(Row.of("id", 1).with("tag", "red"));
      acme.table("notes").put(Row.of("id", 1L));
    }
    dieAfter(url, 1, acme -> acme.catalog().drop("notes"));
    dieAfter(
        url,
        2,
        acme -> acme.catalog().ensure(tags.toBuilder().index(Index.of("by_tag", "tag")).build()));
  }

  private static void dieAfter(String url, int commits, Consumer<Tenant> work) {
    Store real = open(url);
    AtomicInteger left = new AtomicInteger(commits);
    Store dying =
        new Store() {
          @Override
          public <T> T read(Function<Snapshot, T> reader) {
            return real.read(reader);
          }

          @Override
          public <T> T write(Set<Partition> partitions, Function<Transaction, T> writer) {
            if (left.getAndDecrement() <= 0) {
              throw new StoreException.Unavailable("The process has died.", null);
            }
            return real.write(partitions, writer);
          }

          @Override
          public void close() {
            real.close();
          }
        };
    try (Varve varve = Varve.builder().open(dying)) {
      assertThatThrownBy(() -> work.accept(varve.tenant("acme"))).hasMessageContaining("has died");
    }
  }

  private static void requireEveryFamily(String url) {
    try (Store store = open(url)) {
      Predicate<Family> held =
          family ->
              Stream.of("", "default", "acme")
                  .anyMatch(
                      name ->
                          store.read(
                              snapshot ->
                                  !new TenantView(new Partition(name), snapshot)
                                      .isEmpty(family.all())));
      assertThat(Stream.of(Family.values()).filter(held.negate()))
          .as("kinds of key that the sample lacks")
          .containsExactlyInAnyOrderElementsOf(PASSING);
    }
  }

  private static Store open(String url) {
    StoreUrl parsed = StoreUrl.parse(url);
    return StoreProvider.find(parsed).orElseThrow().open(parsed);
  }
}

package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.records.spi.JavaRecordGenerator;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypedRowsTest extends InMemoryFixture {
  record Client(String id, Instant createdAt, @ColumnName("order-id") Long order) {}

  private static final TableSchema CLIENTS =
      schema("clients", "id text key", "created_at timestamp", "order-id int64");

  @Test
  void aRecordRoundTripsAndKeepsColumnsThatAreAddedLater() {
    catalog.ensure(CLIENTS);
    Table<Client> clients = acme.table("clients", Client.class);
    catalog.ensure(CLIENTS.toBuilder().column("tier", ColumnType.TEXT).build());
    acme.table("clients").put(row("id", "c", "tier", "gold"));
    Client client = new Client("c", Instant.EPOCH, 7L);
    clients.put(client);

    assertThat(clients.get("c")).contains(client);
    assertThat(acme.table("clients").get("c").orElseThrow().get("tier")).isEqualTo("gold");
  }

  @Test
  void everyDifferenceIsNamedWhenTheTableIsOpened() {
    record Wrong(String id, long createdAt, String colour) {}
    catalog.ensure(CLIENTS);

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> acme.table("clients", Wrong.class))
        .hasMessageContainingAll("createdAt is long", "colour has no column");
  }

  @Test
  void aPrimitiveCannotStandForAColumnThatMayBeNull() {
    record Counter(String id, int count) {}
    catalog.ensure(schema("t", "id text key", "count int32"));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> acme.table("t", Counter.class))
        .hasMessageContaining("needs Integer");
  }

  @Test
  void aGeneratedRecordCompilesWithAnyNamesAndStaysPinned(@TempDir Path folder) throws Exception {
    TableSchema.Builder builder =
        schema(
            "2 odd */ \"names\"",
            "class text key",
            "order-id int64 not_null =1",
            "order_id uint64",
            "orderId bytes",
            "toString json",
            "\u540d\u524d date",
            "\\u000a uuid",
            "1st decimal(5,2)",
            "caf\u00e9 bool",
            "TABLE float64",
            "a timestamp",
            "A int32",
            "_ sql:POINT")
            .toBuilder();
    TableSchema schema = builder.build();
    catalog.ensure(schema);
    JavaRecordGenerator source = JavaRecordGenerator.of(schema, "shop.rows", null);
    Path file =
        Files.writeString(
            folder.resolve(source.className() + ".java"), source.text(), StandardCharsets.US_ASCII);

    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-Werror",
                    "-d",
                    folder.toString(),
                    file.toString()))
        .isZero();
    catalog.ensure(builder.column("later", ColumnType.TEXT).build());
    Row row = row("class", "k", "order_id", 2, "\\u000a", new UUID(1, 2), "A", 3, "later", "kept");
    acme.table(schema.name()).put(row);
    Row before = acme.table(schema.name()).get("k").orElseThrow();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      Class<? extends Record> type =
          loader.loadClass("shop.rows." + source.className()).asSubclass(Record.class);
      assertThat(type.getField("FINGERPRINT").get(null)).isEqualTo(schema.fingerprint());
      assertThat(type.getClasses()[0].getField("ORDER_ID").get(null)).isEqualTo("order-id");
      rewrite(acme.table(schema.name(), type));
      Tenant newer = createTenant("newer");
      newer.catalog().ensure(builder.build());
      assertThat(newer.table(schema.name(), type).get("k")).isEmpty();
    }
    assertThat(acme.table(schema.name()).get("k")).contains(before);
  }

  private static <R> void rewrite(Table<R> table) {
    table.put(table.get("k").orElseThrow());
  }

  @Test
  void aNameThatJavaCannotTakeIsRefused() {
    assertRefused(
        ErrorCode.INVALID_ARGUMENT, () -> JavaRecordGenerator.of(CLIENTS, "my.class", null));
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> JavaRecordGenerator.of(CLIENTS, "", "Instant"));
  }
}

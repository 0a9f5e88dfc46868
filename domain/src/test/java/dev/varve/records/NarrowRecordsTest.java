package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.catalog.Compatibility;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.error.ErrorCode;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.util.List;
import org.junit.jupiter.api.Test;

class NarrowRecordsTest extends InMemoryFixture {
  record User(String id, String name) {}

  @BuiltFor({
    "{\"name\":\"users\",\"version\":1,\"primary_key\":[\"id\"],\"columns\":[{\"name\":\"id\",\"type\":\"text\"},",
    "{\"name\":\"name\",\"type\":\"text\"},{\"name\":\"fax\",\"type\":\"text\"}]}"
  })
  record StatedUser(String id, String name) {}

  private static final TableSchema WITH_FAX =
      schema("users", "id text key", "name text", "fax text");

  private final Table<Row> rows = acme.table("users");

  @Test
  void aRecordKeepsOtherValuesAndOutlivesTheirColumns() {
    catalog.ensure(WITH_FAX);
    rows.put(row("id", "1", "fax", "555"));
    Table<User> users = acme.table("users", User.class);

    users.put(new User("1", "before"));
    assertThat(rows.get("1")).contains(row("id", "1", "name", "before", "fax", "555"));
    assertThat(users.query(Query.where(Filter.eq("fax", "555"))))
        .containsExactly(new User("1", "before"));

    catalog.ensure(schema("users", "id text key", "full_name text <name", "age int32"), BREAKING);
    users.put(new User("1", "after"));
    assertThat(rows.get("1")).contains(row("id", "1", "full_name", "after", "age", null));
    assertThat(users.pinnedTo(WITH_FAX.fingerprint()).get("1")).contains(new User("1", "after"));
  }

  @Test
  void aRecordThatLacksARequiredColumnUpdatesButCannotInsert() {
    catalog.ensure(WITH_FAX);
    Table<User> users = acme.table("users", User.class);
    catalog.ensure(schema("users", "id text key", "name text", "role text not_null"), BREAKING);
    rows.put(row("id", "1", "role", "admin"));
    User fresh = new User("2", "new");

    users.put(new User("1", "ann"));

    assertThat(rows.get("1")).contains(row("id", "1", "name", "ann", "role", "admin"));
    List<Runnable> inserts =
        List.of(
            () -> users.put(fresh),
            () -> users.insert(fresh),
            () -> acme.inTransaction(tx -> tx.table("users", User.class).put(fresh)),
            () -> acme.inTransaction(tx -> tx.table("users", User.class).insert(fresh)),
            () ->
                acme.inTransaction(
                    tx -> tx.table("users", StatedUser.class).put(new StatedUser("2", "new"))));
    for (Runnable insert : inserts) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, insert::run)
          .hasMessageContainingAll("lacks column role", "no default");
    }
  }

  @Test
  void aTransactionSeesWholeRowsAfterARecordHasWritten() {
    catalog.ensure(WITH_FAX);
    rows.put(row("id", "1", "fax", "555"));
    Row expected = row("id", "1", "name", "ann", "fax", "555");

    acme.inTransaction(
        tx -> {
          tx.table("users", User.class).put(new User("1", "ann"));
          assertThat(tx.table("users").get("1")).contains(expected);
        });

    assertThat(rows.get("1")).contains(expected);
  }

  @Test
  void aRecordThatCarriesItsSchemaWorksInATenantThatNeverHadIt() {
    catalog.ensure(
        schema("users", "version 2", "id text key", "full_name text <name", "age int32"));
    rows.put(row("id", "1", "age", 40));
    long entries = acme.ledger().size();

    Table<StatedUser> users = acme.table("users", StatedUser.class);
    assertThat(acme.ledger().size()).isEqualTo(entries);
    acme.inTransaction(
        tx -> {
          Table<StatedUser> inside = tx.table("users", StatedUser.class);
          inside.put(new StatedUser("1", "ann " + inside.query(Query.all()).count()));
          assertRefused(ErrorCode.INVALID_ARGUMENT, () -> tx.table("users").get("1"))
              .hasMessageContaining("most columns first");
        });

    assertThat(users.get("1")).contains(new StatedUser("1", "ann 1"));
    assertThat(rows.get("1")).contains(row("id", "1", "full_name", "ann 1", "age", 40));
    assertThat(catalog.check("users", WITH_FAX.fingerprint()).status())
        .isEqualTo(Compatibility.Status.UNKNOWN);
  }

  @Test
  void anOldBuildWithAPlainRecordGoesOnAfterARename() {
    TableSchema old = schema("users", "version 1", "id text key", "name text");
    catalog.ensure(old);
    assertThat(
            varve
                .fleet()
                .ensure(
                    schema("users", "version 2", "id text key", "label text <name"),
                    EnsureOptions.defaults()))
        .isNotEmpty();
    Tenant late = createTenant("late");
    late.catalog().ensure(schema("users", "version 2", "id text key", "label text"));

    for (Tenant tenant : List.of(acme, late)) {
      assertThat(tenant.catalog().ensure(old).outcome()).isEqualTo(EnsureResult.Outcome.STALE);
      tenant.table("users", User.class).put(new User("1", "ann"));
      tenant.inTransaction(tx -> tx.table("users", User.class).put(new User("2", "bo")));

      assertThat(tenant.table("users").query(Query.all()))
          .containsExactly(row("id", "1", "label", "ann"), row("id", "2", "label", "bo"));
    }
  }

  @Test
  void aNewerRecordIsRefusedWhereItsMissingColumnMayBeARenamedOne() {
    catalog.ensure(schema("users", "version 0", "id text key", "label text", "fax text"));

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> acme.table("users", StatedUser.class))
        .hasMessageContaining("client's name");
  }
}

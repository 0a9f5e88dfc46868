package dev.varve.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Update;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClientCompatibilityTest extends InMemoryFixture {
  private static final TableSchema V1 = schema("t", "version 1", "id int32 key", "email text");
  private static final TableSchema V2 =
      schema("t", "version 2", "id int32 key", "contact text <email");
  private static final TableSchema V3 =
      schema("t", "version 3", "id int32 key", "contact text", "tier text =basic");

  private void rollOut(TableSchema schema) {
    assertThat(varve.fleet().ensure(schema, EnsureOptions.defaults()))
        .allMatch(outcome -> outcome.failure().isEmpty());
  }

  private Tenant tenantAt(String name, TableSchema schema) {
    Tenant tenant = createTenant(name);
    tenant.catalog().ensure(schema);
    return tenant;
  }

  private static Table<Row> client(Tenant tenant, TableSchema schema) {
    return tenant.table("t").pinnedTo(schema.fingerprint());
  }

  @Test
  void aTenantCreatedAfterARolloutServesTheClientsThatItReplaced() {
    catalog.ensure(V1);
    rollOut(V2);
    rollOut(V3);
    Tenant late = tenantAt("late", V3);

    client(late, V1).put(row("id", 1, "email", "e"));

    assertThat(late.table("t").get(1)).contains(row("id", 1, "contact", "e", "tier", "basic"));
    assertThat(late.catalog().check("t", V1.fingerprint()).status())
        .isEqualTo(Compatibility.Status.COMPATIBLE);
  }

  @Test
  void aTenantPastTheLastRolloutStillFollowsTheLine() {
    catalog.ensure(V1);
    rollOut(V2);
    Tenant late =
        tenantAt("late", schema("t", "version 4", "id int32 key", "address text <contact"));

    client(late, V1).put(row("id", 1, "email", "e"));

    assertThat(late.table("t").get(1)).contains(row("id", 1, "address", "e"));
  }

  @Test
  void aTenantThatSkipsARenameKeepsItsValues() {
    catalog.ensure(V1);
    rollOut(V2);
    Tenant behind = tenantAt("behind", V1);
    behind.table("t").put(row("id", 1, "email", "e"));

    assertThat(behind.catalog().ensure(V3, EnsureOptions.defaults().dryRun(true)).changes())
        .extracting(SchemaChange::description)
        .contains("rename column email to contact");
    rollOut(V3);

    assertThat(behind.table("t").get(1)).contains(row("id", 1, "contact", "e", "tier", "basic"));
  }

  @Test
  void aSkippedRenameWhoseOldNameIsUsedAgainMustBeSpelledOut() {
    catalog.ensure(V1);
    rollOut(V2);
    Tenant behind = tenantAt("behind", V1);
    behind.table("t").put(row("id", 1, "email", "e"));

    assertRefused(
            ErrorCode.INCOMPATIBLE_SCHEMA,
            () ->
                behind
                    .catalog()
                    .ensure(schema("t", "version 3", "id int32 key", "contact text", "email text")))
        .hasMessageContaining("renamed_from");
    behind
        .catalog()
        .ensure(schema("t", "version 3", "id int32 key", "contact text <email", "email text"));

    assertThat(behind.table("t").get(1)).contains(row("id", 1, "contact", "e", "email", null));
  }

  @Test
  void aNewClientWorksOnATenantThatIsBehindUntilItSetsAMissingColumn() {
    rollOut(V1);
    rollOut(V2);
    rollOut(V3);
    Tenant behind = tenantAt("behind", V1);
    Table<Row> client = client(behind, V3);

    client.put(row("id", 1, "contact", "e"));
    client.put(client.get(1).orElseThrow());

    assertThat(client.query(Query.where(Filter.eq("tier", "basic")).orderBy("tier")))
        .containsExactly(row("id", 1, "contact", "e", "tier", "basic"));
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> client.put(row("id", 2, "tier", "gold")))
        .hasMessageContaining("does not have column tier yet");
    assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA, () -> client.update(Update.set("tier", "gold"), 1));
    assertThat(behind.table("t").query(Query.all())).containsExactly(row("id", 1, "email", "e"));
    Compatibility answer = behind.catalog().check("t", V3.fingerprint());
    assertThat(answer.canRead()).isTrue();
    assertThat(answer.canWrite()).isFalse();
  }

  @Test
  void aRefusedClientIsServedAsSoonAsARolloutMakesItKnown() {
    catalog.ensure(V2);
    Table<Row> old = client(acme, V1);
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> old.get(1));

    tenantAt("other", V1);
    rollOut(V2);

    assertThat(old.get(1)).isEmpty();
  }

  @Test
  void aStaleDeclarationLetsItsClientGoOnInThatTenantOnly() {
    catalog.ensure(schema("t", "version 3", "id int32 key", "address text <contact"));
    Tenant other = tenantAt("other", V3);

    assertThat(catalog.ensure(V1).outcome()).isEqualTo(EnsureResult.Outcome.STALE);
    catalog.ensure(V2);
    long entries = acme.ledger().size();
    catalog.ensure(V1);
    client(acme, V1).put(row("id", 1, "email", "e"));

    assertThat(acme.ledger().size()).isEqualTo(entries + 1);
    assertThat(acme.table("t").get(1)).contains(row("id", 1, "address", "e"));
    assertThat(catalog.history("t")).hasSize(1);
    assertThat(other.catalog().check("t", V1.fingerprint()).status())
        .isEqualTo(Compatibility.Status.UNKNOWN);
  }

  @Test
  void aStaleClientIsNotGivenTheNewColumnThatTookItsColumnsName() {
    catalog.ensure(schema("t", "version 3", "id int32 key", "old_email text <email", "email text"));
    catalog.ensure(V1);

    client(acme, V1).put(row("id", 1, "email", "e"));

    assertThat(acme.table("t").get(1)).contains(row("id", 1, "old_email", "e", "email", null));
  }

  @Test
  void aSchemaThatOnlyAnotherTenantDeclaredStaysPrivate() {
    TableSchema secret = schema("t", "id int32 key", "email text", "salary int64");
    tenantAt("other", secret);

    assertThat(varve.fleet().ensure(V1, EnsureOptions.defaults()))
        .anyMatch(outcome -> outcome.failure().isPresent());
    assertThat(catalog.check("t", secret.fingerprint()).status())
        .isEqualTo(Compatibility.Status.UNKNOWN);

    assertThat(varve.fleet().ensure(V1, BREAKING)).allMatch(outcome -> outcome.failure().isEmpty());
    assertThat(catalog.check("t", secret.fingerprint()).reasons())
        .singleElement()
        .asString()
        .doesNotContain("salary");
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> client(acme, secret).get(1))
        .hasMessageNotContaining("salary");
  }

  @Test
  void aDryRunMakesNoSchemaKnown() {
    catalog.ensure(V2);

    catalog.ensure(V1, EnsureOptions.defaults().dryRun(true));
    assertThat(varve.fleet().ensure(V3, EnsureOptions.defaults().dryRun(true))).isNotEmpty();

    assertThat(Stream.of(V1, V3).map(schema -> catalog.check("t", schema.fingerprint()).status()))
        .containsOnly(Compatibility.Status.UNKNOWN);
  }
}

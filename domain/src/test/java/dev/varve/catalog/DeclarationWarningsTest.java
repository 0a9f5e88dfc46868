package dev.varve.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeclarationWarningsTest extends InMemoryFixture {
  private static final TableSchema OLD = schema("t", "id int32 key", "email text");
  private static final TableSchema NEW =
      schema("t", "id int32 key", "contact text <email", "unique contact");

  private static TableSchema version(long version, TableSchema schema) {
    return TableSchema.parse(schema.toJson().replaceFirst("\\{", "{\"version\":" + version + ","));
  }

  @Test
  void aSchemaWithNoVersionIsStaleOnceTheTableHasOne() {
    catalog.ensure(OLD);
    catalog.ensure(version(2, NEW));

    assertThat(catalog.ensure(OLD).outcome()).isEqualTo(EnsureResult.Outcome.STALE);
    assertThat(catalog.describe("t").schema()).isEqualTo(NEW);
    assertThat(catalog.ensure(OLD, BREAKING).outcome()).isEqualTo(EnsureResult.Outcome.CHANGED);
    assertThat(catalog.describe("t").schema().version()).hasValue(2);
  }

  @Test
  void anEarlierSchemaIsStaleUnderTheSameVersion() {
    catalog.ensure(version(1, OLD));
    catalog.ensure(version(1, NEW));
    catalog.prune("t", Prune.keepLast(1));

    assertThat(catalog.ensure(version(1, OLD)).outcome()).isEqualTo(EnsureResult.Outcome.STALE);
    assertThat(catalog.ensure(version(0, OLD), BREAKING).outcome())
        .isEqualTo(EnsureResult.Outcome.STALE);
    assertThat(catalog.ensure(version(1, OLD), BREAKING).outcome())
        .isEqualTo(EnsureResult.Outcome.CHANGED);
    assertThat(catalog.ensure(version(2, NEW)).warnings()).isEmpty();
  }

  @Test
  void aChangeThatWasRolledBackMayBeDeclaredAgainUnderTheSameVersion() {
    catalog.ensure(version(1, OLD));
    acme.table("t").putAll(List.of(row("id", 1, "email", "e"), row("id", 2, "email", "e")));
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(version(1, NEW)));

    acme.table("t").delete(2);

    assertThat(catalog.ensure(version(1, NEW)).outcome()).isEqualTo(EnsureResult.Outcome.CHANGED);
  }

  @Test
  void undoingAnUpgradeWithoutVersionsIsWarnedOf() {
    catalog.ensure(OLD);
    assertThat(catalog.ensure(NEW).warnings()).isEmpty();

    assertThat(catalog.ensure(OLD).warnings())
        .allMatch(warning -> warning.contains("\"version\""))
        .satisfiesExactly(
            first -> assertThat(first).contains("undoes the rename of column email"),
            second -> assertThat(second).contains("drops unique index one_contact"));
  }

  @Test
  void aRolloutThatUndoesAnUpgradeKeepsEachWarningOnce() {
    createTenant("other");
    varve.fleet().rollOut(OLD);
    assertThat(varve.fleet().rollOut(NEW).warnings()).isEmpty();

    assertThat(varve.fleet().rollOut(OLD).warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("undoes the rename of column email"),
            second -> assertThat(second).contains("drops unique index one_contact"));
  }

  @Test
  void eachRuleThatIsOnlyRecordedIsWarnedOfOnEveryDeclarationAndImport() {
    TableSchema schema =
        OLD.toBuilder()
            .column(Column.of("at", ColumnType.TIMESTAMP).withDefaultSql("now()"))
            .index(Index.of("partial", "email").unique().withWhereSql("at is null"))
            .index(Index.of("lowered").unique().withExpressions(List.of("lower(email)")))
            .index(Index.of("not_unique", "email").withWhereSql("at is null"))
            .check("id > 0")
            .foreignKey("foreign key (id) references u")
            .build();

    List<String> warnings = acme.withIdempotencyKey("k").catalog().ensure(schema).warnings();

    assertThat(warnings).hasSize(5);
    assertThat(String.join("\n", warnings))
        .contains("partial", "lowered", "id > 0", "references u", "default_sql of column at");
    assertThat(acme.withIdempotencyKey("k").catalog().ensure(schema).warnings())
        .isEqualTo(warnings);
    assertThat(catalog.ensure(schema).warnings()).isEqualTo(warnings);
    assertThat(varve.fleet().rollOut(schema).warnings()).isEqualTo(warnings);
    assertThat(
            createTenant("other")
                .catalog()
                .importPast("t", List.of(PastStep.found(schema)))
                .get(0)
                .warnings())
        .isEqualTo(warnings);
  }
}

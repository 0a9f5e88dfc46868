package dev.varve.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.PastStep;
import dev.varve.error.ErrorCode;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AuditLevelTest extends InMemoryFixture {
  private static final TableSchema PLAIN = schema("t", "id text key", "n int32");

  private static TableSchema parsed(String member) {
    return TableSchema.parse("{" + member + PLAIN.toJson().substring(1));
  }

  @Test
  void onlyALevelAboveKeysChangesTheFingerprint() {
    assertThat(parsed("\"audit\":\"keys\",").snapshot()).isEqualTo(PLAIN.snapshot());
    assertThat(Set.of(PLAIN, parsed("\"audit\":\"private\","), parsed("\"audit\":\"versions\",")))
        .hasSize(3);
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> parsed("\"audit\":\"Private\","))
        .hasMessageContaining("keys, private or versions");
  }

  @ParameterizedTest
  @EnumSource(AuditLevel.class)
  void aTableWithRowsKeepsItsLevel(AuditLevel level) {
    catalog.ensure(PLAIN.withAudit(level));
    acme.table("t").put(row("id", "a"));

    for (AuditLevel other : EnumSet.complementOf(EnumSet.of(level))) {
      assertRefused(
              ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(PLAIN.withAudit(other), BREAKING))
          .hasMessageContaining("declare a new table");
    }
  }

  @Test
  void anEmptyTableTakesAnyLevelButALowerOneIsBreaking() {
    catalog.ensure(PLAIN);
    acme.table("t").put(row("id", "a"));
    acme.table("t").delete("a");
    catalog.ensure(PLAIN.withAudit(AuditLevel.PRIVATE));
    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(PLAIN));

    acme.table("t").put(row("id", "a"));
    assertThat(acme.audit("t").erase("a").warnings())
        .singleElement()
        .asString()
        .contains("the ledger holds its key");
    assertThat(catalog.ensure(PLAIN, BREAKING).table().schema().audit()).isEqualTo(AuditLevel.KEYS);
  }

  @Test
  void theVersionsOfDeletedRowsHoldTheLevelAndTheKey() {
    catalog.ensure(PLAIN.withAudit(AuditLevel.VERSIONS));
    acme.table("t").put(row("id", "a"));
    acme.table("t").delete("a");

    assertRefused(ErrorCode.INCOMPATIBLE_SCHEMA, () -> catalog.ensure(PLAIN, BREAKING));
    assertRefused(
        ErrorCode.INCOMPATIBLE_SCHEMA,
        () -> catalog.ensure(schema("t", "id int32 key").withAudit(AuditLevel.VERSIONS), BREAKING));
  }

  @Test
  void anImportedSchemaDoesNotLowerTheLevel() {
    catalog.ensure(PLAIN.withAudit(AuditLevel.PRIVATE));
    catalog.importPast(
        "t", List.of(PastStep.found(schema("t", "id text key", "n int32", "added text"))));

    assertThat(catalog.describe("t").schema().column("added")).isPresent();
    assertThat(catalog.describe("t").schema().audit()).isEqualTo(AuditLevel.PRIVATE);
  }
}

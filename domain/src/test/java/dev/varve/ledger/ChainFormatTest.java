package dev.varve.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.EnsureOptions;
import dev.varve.error.ErrorCode;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.testing.InMemoryFixture;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ChainFormatTest extends InMemoryFixture {
  @Test
  void eachEntryNamesTheHashOfTheSixFieldsBeforeIt() throws NoSuchAlgorithmException {
    varve
        .as("bob\u001f \u00e9")
        .tenant("acme")
        .catalog()
        .ensure(schema("t", "id text key"), EnsureOptions.defaults().note("a\u001fb"));
    acme.table("t").put(row("id", "\u001f"));
    List<LedgerEntry> entries = acme.ledger().entries().toList();

    String previous = "0".repeat(64);
    for (LedgerEntry entry : entries) {
      assertThat(entry.prevAuditHash()).isEqualTo(previous);
      assertThat(entry.auditId()).matches("[0-7][0-9a-hjkmnp-tv-z]{25}");
      List<String> fields =
          List.of(
              entry.auditId(),
              "acme",
              "1772355600",
              entry.actorDid(),
              entry.eventType(),
              entry.payloadJson());
      assertThat(fields).noneMatch(field -> field.contains("\u001f"));
      previous =
          HexFormat.of()
              .formatHex(
                  MessageDigest.getInstance("SHA-256")
                      .digest(String.join("\u001f", fields).getBytes(UTF_8)));
    }
    assertThat(entries)
        .extracting(LedgerEntry::eventType)
        .containsExactly("TENANT_CREATED", "TABLE_CREATED", "ROWS_WRITTEN");
    assertThat(entries.get(1).actorDid()).isEqualTo("did:varve:bob%1F%20%C3%A9");
  }

  @Test
  void aStoreOfANewerFormatIsRefusedByName() {
    store.write(
        Set.of(Partition.SYSTEM),
        transaction -> {
          new WritableTenantView(Partition.SYSTEM, transaction)
              .put(Keyspace.FORMAT, "3".getBytes(UTF_8));
          return true;
        });

    assertRefused(ErrorCode.UNAVAILABLE, () -> open(store, 2))
        .hasMessageContaining("format version 3");
  }
}

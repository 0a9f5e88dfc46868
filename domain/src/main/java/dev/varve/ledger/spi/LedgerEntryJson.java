package dev.varve.ledger.spi;

import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.MerkleHashing;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts a ledger entry to and from the JSON that exports and proofs use. */
public final class LedgerEntryJson {
  /** On an export's first line, unless that is entry 1: the peaks of the tree before it. */
  private static final String TREE_BEFORE = "tree_before";

  private LedgerEntryJson() {}

  public static Map<String, Object> of(LedgerEntry entry) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("seq", entry.seq());
    members.put("audit_id", entry.auditId());
    members.put("tenant_id", entry.tenantId());
    members.put("event_at", entry.eventAt());
    members.put("actor_did", entry.actorDid());
    members.put("event_type", entry.eventType());
    members.put("payload_json", entry.payloadJson());
    members.put("prev_audit_hash", entry.prevAuditHash());
    return members;
  }

  /** The lines of an export, for a stream that is read in order. */
  public static Stream<Map<String, Object>> export(Ledger ledger, long from, long to) {
    AtomicBoolean first = new AtomicBoolean(true);
    return ledger
        .entries(from, to)
        .map(
            entry -> {
              Map<String, Object> line = of(entry);
              if (first.getAndSet(false) && entry.seq() > 1) {
                line.put(TREE_BEFORE, ledger.peaks(entry.seq() - 1));
              }
              return line;
            });
  }

  public static JsonObject object(@Nullable Object tree) {
    return JsonObject.of(
        tree,
        "the entry",
        "seq",
        "audit_id",
        "tenant_id",
        "event_at",
        "actor_did",
        "event_type",
        "payload_json",
        "prev_audit_hash",
        TREE_BEFORE);
  }

  public static LedgerEntry entry(JsonObject line) {
    String previous = line.text("prev_audit_hash");
    if (!previous.matches("[0-9a-f]{64}")) {
      throw new InvalidValueException(
          "\"prev_audit_hash\" is not 64 hex digits", "Use a whole copy");
    }
    return new LedgerEntryValue(
        count(line, "seq"),
        field(line, "audit_id"),
        field(line, "tenant_id"),
        count(line, "event_at"),
        field(line, "actor_did"),
        field(line, "event_type"),
        field(line, "payload_json"),
        previous);
  }

  public static List<Hash> treeBefore(JsonObject line) {
    return line.texts(TREE_BEFORE).stream().map(MerkleHashing::fromBase64).toList();
  }

  /**
   * Rejects an unpaired surrogate, which would hash like a question mark and so could replace one
   * unnoticed.
   */
  private static String field(JsonObject line, String name) {
    return Utf8.wellFormed(line.text(name));
  }

  private static long count(JsonObject line, String name) {
    Long count = line.optionalCount(name);
    if (count == null) {
      throw new InvalidValueException("the entry has no \"" + name + "\"", "Use a whole copy");
    }
    return count;
  }
}

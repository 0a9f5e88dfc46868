package dev.varve.app.json;

import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.InvalidValueException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.ledger.internal.LedgerEntryJson;
import dev.varve.ledger.internal.MerkleProof;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** The ledger's results as JSON. */
public final class LedgerJsonMapper {
  private LedgerJsonMapper() {}

  public static JsonMap entry(LedgerEntry entry) {
    return JsonMap.of(LedgerEntryJson.of(entry));
  }

  public static JsonMap checkpoint(Checkpoint checkpoint) {
    return JsonMap.of("origin", checkpoint.origin())
        .with("size", checkpoint.size())
        .with("root", Base64.getEncoder().encodeToString(checkpoint.root()))
        .with("checkpoint", checkpoint.toString());
  }

  /** Reads a checkpoint's note, or the shape that holds it. */
  public static Checkpoint parseCheckpoint(String text) {
    return Checkpoint.parse(unwrap(text, "checkpoint"));
  }

  public static JsonMap key(LedgerKey key) {
    return JsonMap.of("key_id", key.id()).with("public_key", key.toString());
  }

  /** Reads keys, one a line, each as its text or its shape. */
  public static List<LedgerKey> parseKeys(String text) {
    return text.strip()
        .lines()
        .filter(line -> !line.isBlank())
        .map(line -> LedgerKey.parse(unwrap(line, "public_key")))
        .toList();
  }

  private static String unwrap(String text, String member) {
    try {
      return text.strip().startsWith("{")
              && JsonReader.parse(text) instanceof Map<?, ?> shape
              && shape.get(member) instanceof String inside
          ? inside
          : text;
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the " + member.replace('_', ' '));
    }
  }

  public static JsonMap proof(Proof proof) {
    return JsonMap.of(MerkleProof.members(proof));
  }

  public static JsonMap verification(Verification result) {
    return JsonMap.of("intact", result.intact())
        .with("verified", result.verified())
        .with("expired", result.expired())
        .with("first_bad_seq", result.firstBadSeq())
        .with("problem", result.problem())
        .with("warnings", result.warnings());
  }
}

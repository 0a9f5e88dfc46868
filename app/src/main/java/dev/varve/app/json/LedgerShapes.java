package dev.varve.app.json;

import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.ledger.internal.EntryJson;
import dev.varve.ledger.internal.TreeProof;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** The ledger's results as JSON. */
public final class LedgerShapes {
  private LedgerShapes() {}

  public static Shape entry(LedgerEntry entry) {
    return Shape.of(EntryJson.of(entry));
  }

  public static Shape checkpoint(Checkpoint checkpoint) {
    return Shape.of("origin", checkpoint.origin())
        .with("size", checkpoint.size())
        .with("root", Base64.getEncoder().encodeToString(checkpoint.root()))
        .with("checkpoint", checkpoint.toString());
  }

  /** Reads a checkpoint's note, or the shape that holds it. */
  public static Checkpoint parseCheckpoint(String text) {
    return Checkpoint.parse(unwrap(text, "checkpoint"));
  }

  public static Shape key(LedgerKey key) {
    return Shape.of("key_id", key.id()).with("public_key", key.toString());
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
    } catch (Misfit misfit) {
      throw misfit.during("read the " + member.replace('_', ' '));
    }
  }

  public static Shape proof(Proof proof) {
    return Shape.of(TreeProof.members(proof));
  }

  public static Shape verification(Verification result) {
    return Shape.of("intact", result.intact())
        .with("verified", result.verified())
        .with("expired", result.expired())
        .with("first_bad_seq", result.firstBadSeq())
        .with("problem", result.problem())
        .with("warnings", result.warnings());
  }
}

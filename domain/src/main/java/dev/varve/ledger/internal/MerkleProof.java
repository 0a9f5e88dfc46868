package dev.varve.ledger.internal;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Proof;
import dev.varve.ledger.spi.LedgerEntryJson;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A {@link Proof} as a value. */
public record MerkleProof(
    Checkpoint checkpoint,
    Optional<LedgerEntry> entry,
    OptionalLong sinceSize,
    List<String> hashes,
    @Nullable RowClaim claim)
    implements Proof {
  private static final String REMEDY = "Give what `varve ledger prove` prints";

  public static Proof parse(String json) {
    try {
      JsonObject members =
          JsonObject.of(
              JsonReader.parse(json),
              "the proof",
              "type",
              "entry",
              "since_size",
              "row",
              "tree_size",
              "hashes",
              "checkpoint");
      Long since = members.optionalCount("since_size");
      members.texts("hashes").forEach(MerkleHashing::fromBase64);
      MerkleProof proof =
          new MerkleProof(
              Checkpoint.parse(members.text("checkpoint")),
              Optional.ofNullable(members.get("entry"))
                  .map(LedgerEntryJson::object)
                  .map(LedgerEntryJson::entry),
              since == null ? OptionalLong.empty() : OptionalLong.of(since),
              members.texts("hashes"),
              members.has("row") ? RowClaim.parse(members.object("row").members()) : null);
      if (proof.entry.isPresent() == proof.sinceSize.isPresent()
          || (proof.claim != null && proof.entry.isEmpty())
          || !members.text("type").equals(type(proof))
          || !Objects.equals(members.optionalCount("tree_size"), proof.checkpoint.size())) {
        throw new InvalidValueException("its members contradict each other", REMEDY);
      }
      return proof;
    } catch (InvalidValueException invalidValue) {
      throw Errors.invalid("read the proof", invalidValue.why(), REMEDY);
    }
  }

  /** A proof's JSON members, in the order that people read them. */
  public static Map<String, Object> members(Proof proof) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("type", type(proof));
    proof.row().ifPresent(row -> members.put("row", row.toTree()));
    proof.entry().ifPresent(entry -> members.put("entry", LedgerEntryJson.of(entry)));
    proof.sinceSize().ifPresent(size -> members.put("since_size", size));
    members.put("tree_size", proof.checkpoint().size());
    members.put("hashes", proof.hashes());
    members.put("checkpoint", proof.checkpoint().toString());
    return members;
  }

  private static String type(Proof proof) {
    if (proof.row().isPresent()) {
      return "row";
    }
    return proof.entry().isPresent() ? "inclusion" : "consistency";
  }

  /** An inclusion proof, extended to a row that its entry wrote. */
  public static Proof ofRow(Proof inclusion, RowClaim claim) {
    return new MerkleProof(
        inclusion.checkpoint(),
        inclusion.entry(),
        inclusion.sinceSize(),
        inclusion.hashes(),
        claim);
  }

  @Override
  public Optional<Json> row() {
    return Optional.ofNullable(claim).map(row -> Json.of(row.members()));
  }

  @Override
  public String toJson() {
    return JsonWriter.exact(members(this));
  }
}

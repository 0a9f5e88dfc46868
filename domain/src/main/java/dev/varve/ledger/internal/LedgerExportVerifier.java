package dev.varve.ledger.internal;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.Verification;
import dev.varve.ledger.spi.LedgerEntryJson;
import dev.varve.ledger.spi.VerificationResult;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Verifies an exported ledger (JSON lines) as a stream, without access to the store. */
public final class LedgerExportVerifier {
  private LedgerExportVerifier() {}

  /** See {@link Auditor#verifyExport}, which has checked the checkpoint's signature. */
  public static Verification run(Reader export, long from, @Nullable Checkpoint checkpoint) {
    try (JsonParser parser = JsonReader.FACTORY.createParser(export)) {
      parser.disable(JsonParser.Feature.AUTO_CLOSE_SOURCE);
      Optional<JsonObject> first = next(parser);
      if (first.isEmpty() && checkpoint == null) {
        throw new InvalidValueException("it is empty", "Give what `varve ledger export` prints");
      }
      return first.isEmpty()
          ? new ChainVerifier(MerkleFrontier.EMPTY, 0, checkpoint).result(List.of())
          : follow(first.get(), parser, Math.max(from, 1), checkpoint);
    } catch (InvalidValueException invalidValue) {
      throw Errors.invalid(
          "read the export", invalidValue.why(), "Give what `varve ledger export` prints");
    } catch (IOException e) {
      throw Errors.invalid("read the export", String.valueOf(e.getMessage()), "Check the file");
    }
  }

  private static Verification follow(
      JsonObject first, JsonParser rest, long from, @Nullable Checkpoint checkpoint)
      throws IOException {
    LedgerEntry start = LedgerEntryJson.entry(first);
    List<Hash> peaks = LedgerEntryJson.treeBefore(first);
    long before = start.seq() - 1;
    if (before < 0 || peaks.size() != Long.bitCount(before)) {
      ChainVerifier headless = new ChainVerifier(MerkleFrontier.EMPTY, 0, null);
      headless.report(from, "the export lacks its first line, and starts at entry " + start.seq());
      return headless.result(List.of());
    }
    if (checkpoint != null
        && !checkpoint.origin().startsWith(LedgerHead.originPrefix(start.tenantId()))) {
      return VerificationResult.broken(
          "its first entry names tenant "
              + Errors.quote(start.tenantId())
              + ", and the checkpoint is that of another ledger, "
              + Errors.quote(checkpoint.origin()));
    }
    if (checkpoint != null && checkpoint.size() <= before) {
      throw tooOld(checkpoint, "the export starts at entry " + start.seq());
    }
    ChainVerifier check = new ChainVerifier(new MerkleFrontier(before, peaks), before, checkpoint);
    try {
      for (Optional<JsonObject> line = Optional.of(first);
          line.isPresent() && check.intact();
          line = next(rest)) {
        LedgerEntry entry = LedgerEntryJson.entry(line.get());
        check.add(entry.seq(), () -> StoredLedgerEntry.of(entry));
      }
    } catch (InvalidValueException invalidValue) {
      check.fail(check.nextSeq(), "cannot be read: " + invalidValue.why());
    }
    check.requireExpiry(from);
    Verification result =
        check.result(
            checkpoint == null
                ? List.of("With no checkpoint, a cut tail or a rewritten chain would go unseen.")
                : List.of());
    // Anyone can add a line past the checkpoint, so only a covered one can excuse missing entries.
    if (result.intact()
        && before >= from
        && checkpoint != null
        && check.expiryAt() > checkpoint.size()) {
      throw tooOld(checkpoint, "the expiry of earlier entries is entry " + check.expiryAt());
    }
    return result;
  }

  private static Optional<JsonObject> next(JsonParser parser) throws IOException {
    try {
      // Tools that collect lines, and pages over HTTP, put the entries in an array.
      JsonToken token = parser.nextToken();
      while (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
        token = parser.nextToken();
      }
      return token == null
          ? Optional.empty()
          : Optional.of(LedgerEntryJson.object(JsonReader.read(parser)));
    } catch (JsonProcessingException e) {
      throw JsonReader.explain(e);
    }
  }

  private static VarveException tooOld(Checkpoint checkpoint, String fact) {
    return Errors.invalid(
        "verify the export against this checkpoint",
        "it ends at entry " + checkpoint.size() + ", and " + fact,
        "Use a newer one, and tie the two with `varve ledger prove "
            + CallerOption.SINCE_SIZE.flag()
            + " "
            + checkpoint.size()
            + "`");
  }
}

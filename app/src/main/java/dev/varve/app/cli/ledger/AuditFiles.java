package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.json.LedgerTextParser;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import dev.varve.lint.spi.text.TextFile;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the checkpoints, proofs and public keys that a command line names. */
public final class AuditFiles {
  private AuditFiles() {}

  public static Checkpoint checkpoint(CommandContext call, String name) {
    return read(call, name, LedgerTextParser::parseCheckpoint);
  }

  /**
   * The keys to trust. They never come from the store, because whoever can edit a ledger can edit
   * the keys listed there.
   */
  public static List<LedgerKey> trustedKeys(CommandContext call, @Nullable String publicKey) {
    List<LedgerKey> keys;
    try {
      keys =
          publicKey != null
              ? read(call, publicKey, LedgerTextParser::parseKeys)
              : call.settings().signer().publicKeys().stream().map(LedgerKey::of).toList();
    } catch (UncheckedIOException e) {
      throw Errors.invalid(
          "read this home's ledger keys", String.valueOf(e.getCause()), "Give --public-key");
    }
    if (keys.isEmpty()) {
      throw Errors.invalid(
          "check the signature",
          (publicKey == null ? "this home" : publicKey) + " has no ledger key",
          "Give --public-key a file with what `varve ledger key` prints");
    }
    return keys;
  }

  static <T> T read(CommandContext call, String name, Function<String, T> parser) {
    TextFile file = call.files().named(name);
    String text = file.readAll(2L * VarveLimits.REQUEST_BYTES);
    try {
      return parser.apply(text);
    } catch (VarveException refusal) {
      throw file.withFileName(refusal);
    }
  }
}

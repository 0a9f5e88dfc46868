package dev.varve.ledger.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Who makes a change: the name that history shows, and the DID that the ledger holds. */
public record LedgerActor(String name, String did) {
  private static final int MAX_BYTES = 1_024;
  private static final Pattern DID =
      Pattern.compile("did:[a-z0-9]++:(?:[\\w.:-]|%\\p{XDigit}{2})++(?<!:)");

  public static final LedgerActor SYSTEM = named("<system>");

  /** A name that is a DID stays as it is. Any other becomes {@code did:varve:}, percent-encoded. */
  public static LedgerActor named(String name) {
    if (name.isEmpty() || Utf8.length(name) > MAX_BYTES) {
      throw Errors.invalid(
          "act as " + Errors.quote(name),
          "an actor's name has 1 to " + MAX_BYTES + " bytes",
          "Give another");
    }
    if (DID.matcher(name).matches()) {
      return new LedgerActor(name, name);
    }
    StringBuilder did = new StringBuilder("did:varve:");
    for (byte octet : Utf8.wellFormed(name).getBytes(UTF_8)) {
      if (octet > 0 && (Character.isLetterOrDigit(octet) || "._-".indexOf(octet) >= 0)) {
        did.append((char) octet);
      } else {
        did.append('%').append(HexFormat.of().withUpperCase().toHexDigits(octet));
      }
    }
    return new LedgerActor(name, did.toString());
  }
}

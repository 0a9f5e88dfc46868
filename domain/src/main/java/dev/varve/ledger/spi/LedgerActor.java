package dev.varve.ledger.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Who makes a change: the name that history shows, and the DID that the ledger holds.
 *
 * @param endUserDid the user for whom the actor says that it acts, or null. Nothing checks the
 *     claim.
 */
public record LedgerActor(String name, String did, @Nullable String endUserDid) {
  /** The member of an entry's payload that holds {@link #endUserDid}. */
  public static final String ON_BEHALF_OF = "on_behalf_of";

  private static final int MAX_BYTES = 1_024;
  private static final Pattern DID =
      Pattern.compile("did:[a-z0-9]++:(?:[\\w.:-]|%\\p{XDigit}{2})++(?<!:)");

  public static final LedgerActor SYSTEM = named("<system>");

  /** The name that {@link #named} made this DID from. */
  public static String nameOf(String did) {
    String prefix = "did:varve:";
    // A DID has no plus sign, which is all that a URL's query decodes differently.
    String name =
        did.startsWith(prefix) ? URLDecoder.decode(did.substring(prefix.length()), UTF_8) : did;
    return named(name).did().equals(did) ? name : did;
  }

  /** A name that is a DID stays as it is. Any other becomes {@code did:varve:}, percent-encoded. */
  public static LedgerActor named(String name) {
    if (name.isEmpty() || Utf8.length(name) > MAX_BYTES) {
      throw Errors.invalid(
          "act as " + Errors.quote(name),
          "an actor's name has 1 to " + MAX_BYTES + " bytes",
          "Give another");
    }
    if (DID.matcher(name).matches()) {
      return new LedgerActor(name, name, null);
    }
    StringBuilder did = new StringBuilder("did:varve:");
    for (byte octet : Utf8.wellFormed(name).getBytes(UTF_8)) {
      if (octet > 0 && (Character.isLetterOrDigit(octet) || "._-".indexOf(octet) >= 0)) {
        did.append((char) octet);
      } else {
        did.append('%').append(HexFormat.of().withUpperCase().toHexDigits(octet));
      }
    }
    return new LedgerActor(name, did.toString(), null);
  }

  public LedgerActor onBehalfOf(String endUser) {
    return new LedgerActor(name, did, named(endUser).did());
  }

  /** The payload of an entry that this actor records: the given one, with the end user if any. */
  public Map<String, ?> withEndUser(Map<String, ?> payload) {
    if (endUserDid == null) {
      return payload;
    }
    Map<String, @Nullable Object> members = new HashMap<>(payload);
    members.put(ON_BEHALF_OF, endUserDid);
    return members;
  }
}

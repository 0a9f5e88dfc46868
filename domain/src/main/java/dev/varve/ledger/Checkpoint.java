package dev.varve.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.Ed25519;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A signed statement of a ledger's size and Merkle root: a C2SP checkpoint. Parsing does not verify
 * the signature; {@link Auditor} does.
 */
public final class Checkpoint {
  private static final Pattern BODY =
      Pattern.compile("([^\n]+)\n(0|[1-9][0-9]{0,17})\n([A-Za-z0-9+/]{43}=)\n(?:[^\n]++\n)*+");
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "\u2014 ([^\\s+]+) ((?:[A-Za-z0-9+/]{4}){2,}+(?:[A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?)");
  private static final int MAX_SIGNATURES = 100;
  private static final int ID_BYTES = 4;

  private final MatchResult body;
  private final List<MatchResult> signatures;

  private Checkpoint(MatchResult body, List<MatchResult> signatures) {
    this.body = body;
    this.signatures = signatures;
  }

  /**
   * Parses a checkpoint's text (a signed note) with any line endings, or throws {@code
   * invalid_argument}.
   */
  public static Checkpoint parse(String note) {
    String text = note.strip().lines().map(String::strip).collect(Collectors.joining("\n"));
    int blank = text.lastIndexOf("\n\n");
    Matcher body = BODY.matcher(text.substring(0, blank + 1));
    if (!body.matches()) {
      throw malformed(
          "it is not an origin, a size and a root, with a signature after a blank line");
    }
    List<MatchResult> signatures = new ArrayList<>();
    for (String line : text.substring(blank + 2).split("\n", -1)) {
      Matcher signature = SIGNATURE.matcher(line);
      if (!signature.matches() || signatures.size() == MAX_SIGNATURES) {
        throw malformed(Errors.quote(line) + " is not one of up to 100 signatures");
      }
      signatures.add(signature.toMatchResult());
    }
    return new Checkpoint(body.toMatchResult(), signatures);
  }

  private static VarveException malformed(String why) {
    return Errors.invalid("read the checkpoint", why, "Give what `varve ledger checkpoint` prints");
  }

  /** Which ledger: {@code varve/TENANT/ID}, where the id is that of its first entry. */
  public String origin() {
    return body.group(1);
  }

  /** How many entries it covers. */
  public long size() {
    return Long.parseLong(body.group(2));
  }

  /** The RFC 9162 hash of the tree of those entries. */
  public byte[] root() {
    return Base64.getDecoder().decode(body.group(3));
  }

  /**
   * Whether the checkpoint has a valid signature by this key. Signatures by other keys are ignored.
   */
  public boolean isSignedBy(LedgerKey key) {
    return signatures.stream()
        .filter(signature -> signature.group(1).equals(LedgerKey.NAME))
        .map(signature -> Bytes.wrap(Base64.getDecoder().decode(signature.group(2))))
        .filter(signature -> signature.slice(0, ID_BYTES).toString().equals(key.id()))
        .anyMatch(
            signature ->
                Ed25519.verifies(
                    key.bytes(), body.group().getBytes(UTF_8), signature.from(ID_BYTES).array()));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Checkpoint && toString().equals(other.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** The checkpoint as a signed note, which ends with a newline. */
  @Override
  public String toString() {
    return signatures.stream()
        .map(MatchResult::group)
        .collect(Collectors.joining("\n", body.group() + "\n", "\n"));
  }
}

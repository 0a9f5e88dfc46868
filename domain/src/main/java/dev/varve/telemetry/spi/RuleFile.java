package dev.varve.telemetry.spi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.rules.VerbatimJson;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses a file of telemetry rules, and holds the rules with the signed content and its hash. The
 * signature is checked only when asked.
 */
public final class RuleFile {
  private static final Set<String> SIGNED_MEMBERS = Set.of("metadata", "rules", "tag_registry");
  private static final Pattern SIGNATURE = Pattern.compile("\\p{XDigit}{128}");
  private static final String SIGN_AGAIN = "Sign it again with `varve rules sign`";

  private final String text;
  private final JsonObject file;
  private final String content;
  private final Hash hash;
  private final RuleSet rules;

  private RuleFile(String text) {
    if (Utf8.length(text) > VarveLimits.RULE_SET_BYTES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE, "it is past the rule set limit of 4 MiB", "Shorten it");
    }
    this.text = text;
    file = JsonObject.atPath(JsonReader.parse(text), "the file");
    content = VerbatimJson.canonical(text, SIGNED_MEMBERS);
    hash = Hash.of(content);
    rules = RuleSet.parse(file, hash);
  }

  public static RuleFile parse(String text) {
    try {
      return new RuleFile(text);
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the rule set");
    }
  }

  public RuleSet rules() {
    return rules;
  }

  public String version() {
    return requireNonNull(rules.version());
  }

  /** The UTF-8 that a signature covers. */
  public byte[] content() {
    return content.getBytes(UTF_8);
  }

  public Hash hash() {
    return hash;
  }

  /** The key whose signature the file bears, or null if it bears none. A wrong one is refused. */
  public @Nullable SignerKey signer() {
    if (!file.has("signature") || Map.of().equals(file.get("signature"))) {
      return null;
    }
    try {
      return verify(JsonObject.atPath(file.get("signature"), "signature"));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("load rule set " + Errors.quote(version()));
    }
  }

  private @Nullable SignerKey verify(JsonObject signature) {
    String algorithm = signature.text("algorithm");
    if (algorithm.equals("DEMO_UNSIGNED")) {
      return null;
    } else if (!algorithm.equalsIgnoreCase(SignerKey.ALGORITHM)) {
      throw signature.wrong("algorithm", "\"ed25519\"");
    }
    SignerKey key = SignerKey.parse(signature.text("public_key_pem"));
    String hex = signature.text("value_hex");
    if (!SIGNATURE.matcher(hex).matches()) {
      throw signature.wrong("value_hex", "128 hex digits");
    }
    if (!key.signed(content(), HexFormat.of().parseHex(hex))) {
      throw new InvalidValueException(
          "its signature does not match its content, so it was changed after signing", SIGN_AGAIN);
    }
    return key;
  }

  /** The file's text with this signature of its {@link #content}, in place of any other. */
  public String withSignature(SignerKey key, byte[] signature) {
    return VerbatimJson.with(
        text,
        "signature",
        Map.of(
            "algorithm",
            "ed25519",
            "public_key_pem",
            key.pem(),
            "value_hex",
            HexFormat.of().formatHex(signature)));
  }
}

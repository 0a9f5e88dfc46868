package dev.varve.telemetry.internal.buffer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.spi.RuleFile;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Stores each rule set's text under its hash, and loads a tenant's active rules through a cache. A
 * hash names one text, so the cache cannot go stale.
 */
public final class RuleSetTexts {
  private static final long CACHED_TEXT_BYTES = 2L * VarveLimits.RULE_SET_BYTES;

  private record Parsed(RuleSet rules, int bytes) {}

  private final Cache<Hash, Parsed> parsed =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(CACHED_TEXT_BYTES)
          .<Hash, Parsed>weigher((hash, entry) -> entry.bytes())
          .build();

  /** The tenant's active rule set. */
  public RuleSet active(TenantView view) {
    Bytes active = view.get(TelemetryKeys.ACTIVE_RULES);
    if (active == null) {
      return RuleSet.NONE;
    }
    RuleSetInfo version = RuleVersionCodec.decode(active, true);
    Parsed known = parsed.getIfPresent(RuleVersionCodec.digest(version));
    if (known == null) {
      String text = find(view, version.hash()).orElseThrow(() -> damaged(version.version()));
      known = new Parsed(RuleFile.parse(text).rules(), text.length());
      parsed.put(RuleVersionCodec.digest(version), known);
    }
    return known.rules();
  }

  /** The stored text with this hash, never from the cache; empty if it is absent or was changed. */
  public static Optional<String> find(TenantView view, String hash) {
    if (!hash.matches("[0-9a-f]{64}")) {
      return Optional.empty();
    }
    Hash digest = Hash.fromBytes(HexFormat.of().parseHex(hash));
    return Optional.ofNullable(view.get(TelemetryKeys.ruleText(digest)))
        .filter(stored -> Hash.of(stored.array()).equals(digest))
        .map(stored -> new String(stored.array(), UTF_8));
  }

  /** Stores the file's signed part, and tells whether it was new. */
  public static boolean keep(WritableTenantView keys, RuleFile file) {
    boolean absent = keys.get(TelemetryKeys.ruleText(file.hash())) == null;
    if (absent) {
      keys.append(TelemetryKeys.ruleText(file.hash()), file.content());
    }
    return absent;
  }

  public static VarveException damaged(String version) {
    return Errors.corrupt(
        "read rule set " + Errors.quote(version), "its text is missing or was changed");
  }
}

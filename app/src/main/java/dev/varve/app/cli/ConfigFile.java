package dev.varve.app.cli;

import static java.util.Objects.requireNonNull;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.SpellingHints;
import dev.varve.lint.spi.text.TextFile;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

/** Reads {@code <home>/config.toml}. An unknown key is an error, so that typos are caught. */
final class ConfigFile {
  /** The known keys. A key in a section is written {@code section.key}. */
  private static final List<String> KEYS =
      List.of(
          "store",
          "server",
          "token",
          "tenant",
          "auth.jwks_url",
          "auth.issuer",
          "auth.audience",
          "auth.audience_claim",
          "auth.tenant_claim",
          "auth.tenant_ids",
          "auth.scope_claim",
          "auth.scope_prefix",
          "auth.iat_backdated",
          "auth.allow_admin",
          "auth.admin_claim",
          "auth.admin_value",
          "tls.cert",
          "tls.key",
          "nats.url",
          "nats.creds",
          "nats.ca",
          "nats.cert",
          "nats.key",
          "node.include_version_in_events",
          "node.require_version_in_events",
          "node.auto_replay",
          "node.compare_interval",
          "node.pending_event_ttl",
          "node.pending_event_alert_threshold",
          "log.format",
          "log.requests");

  private ConfigFile() {}

  /** The values by key, as text. */
  static Map<String, String> read(TextFile file) {
    TomlParseResult toml = Toml.parse(file.readAll(VarveLimits.MIB));
    if (toml.hasErrors()) {
      // The parser's own message quotes the line, which may contain a password.
      throw file.invalid(
          toml.errors().get(0).position().line(),
          "it is not valid TOML",
          "Write it as key = \"value\"");
    }
    Map<String, String> values = new HashMap<>();
    for (String key : toml.dottedKeySet()) {
      int line = requireNonNull(toml.inputPositionOf(key)).line();
      if (!KEYS.contains(key)) {
        throw file.invalid(
            line, Errors.quote(key) + " is not a setting", SpellingHints.remedy(key, KEYS));
      }
      if (toml.isArray(key)) {
        throw file.invalid(line, key + " is a list", "Give one value");
      }
      values.put(key, String.valueOf(toml.get(key)));
    }
    return values;
  }
}

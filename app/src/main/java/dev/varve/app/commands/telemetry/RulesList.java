package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.TrustedKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code varve rules list}: lists the tenant's telemetry rule sets, or its trusted signing keys.
 */
@Command(
    description = "List the tenant's rule sets, or the keys that it trusts.",
    footer = "varve rules list")
public final class RulesList implements Action {
  private static final int SHOWN_DIGITS = 16;

  @Option(names = "--keys", description = "List the trusted keys instead.")
  private boolean keys;

  @Override
  public Exit run(Invocation call) {
    RuleSets rules = call.tenant().rules();
    Output out = call.out();
    long listed =
        keys
            ? out.list(
                rules.trustedKeys().stream(),
                TelemetryShapes::key,
                new Layout<TrustedKey>().column("KEY", TrustedKey::id))
            : out.list(
                rules.list(),
                TelemetryShapes::ruleSet,
                new Layout<RuleSetInfo>()
                    .column("VERSION", RuleSetInfo::version)
                    .column("RULES", RuleSetInfo::ruleCount)
                    .column("HASH", info -> brief(info.hash()), info -> Style.QUIET)
                    .column("SIGNED BY", info -> brief(info.signedBy()))
                    .column("LOADED", info -> Phrases.time(info.loadedAt()))
                    .column(
                        "STATE", info -> info.active() ? "in force" : null, info -> Style.GOOD));
    if (listed == 0) {
      out.say(Style.QUIET, keys ? "No key is trusted." : "No rule sets.");
    }
    return Exit.DONE;
  }

  static String brief(@Nullable String hash) {
    return hash == null ? "nobody" : hash.substring(0, SHOWN_DIGITS);
  }
}

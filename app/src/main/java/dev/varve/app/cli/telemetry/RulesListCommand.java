package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.RuleKeyResponse;
import dev.varve.app.json.RuleSetResponse;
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
public final class RulesListCommand implements CliCommand {
  private static final int SHOWN_DIGITS = 16;

  @Option(names = "--keys", description = "List the trusted keys instead.")
  private boolean keys;

  @Override
  public ExitStatus run(CommandContext call) {
    RuleSets rules = call.tenant().rules();
    ResultPrinter out = call.out();
    long listed =
        keys
            ? out.list(
                rules.trustedKeys().stream(),
                RuleKeyResponse::of,
                new TextTable<TrustedKey>().column("KEY", TrustedKey::id))
            : out.list(
                rules.list(),
                RuleSetResponse::of,
                new TextTable<RuleSetInfo>()
                    .column("VERSION", RuleSetInfo::version)
                    .column("RULES", RuleSetInfo::ruleCount)
                    .column("HASH", info -> brief(info.hash()), info -> TextStyle.QUIET)
                    .column("SIGNED BY", info -> brief(info.signedBy()))
                    .column("LOADED", info -> HumanFormat.time(info.loadedAt()))
                    .column(
                        "STATE",
                        info -> info.active() ? "in force" : null,
                        info -> TextStyle.GOOD));
    if (listed == 0) {
      out.say(TextStyle.QUIET, keys ? "No key is trusted." : "No rule sets.");
    }
    return ExitStatus.DONE;
  }

  static String brief(@Nullable String hash) {
    return hash == null ? "nobody" : hash.substring(0, SHOWN_DIGITS);
  }
}

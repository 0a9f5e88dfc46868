package dev.varve.app.cli.telemetry;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.Tenant;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.RuleKeyResponse;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.telemetry.TrustedKey;
import dev.varve.telemetry.spi.SignerKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve rules trust}: trusts or revokes a key that signs telemetry rules. */
@Command(
    description = "Let the tenant load the rule sets that a key has signed.",
    footer = "varve rules trust author.pub")
public final class RulesTrustCommand implements CliCommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "An Ed25519 public key in PEM form. Default: this home's.")
  private @Nullable String file;

  @Option(
      names = "--revoke",
      description = "Stop trusting the key. What it signed before stays loaded.")
  private boolean revoke;

  @Override
  public ExitStatus run(CommandContext call) {
    String pem =
        file == null
            ? RuleSigningKey.readOrCreate(RuleSigningKey.inHome(call)).publicKey().pem()
            : publicKeyIn(call.files().named(file));
    Tenant tenant = call.tenant();
    TrustedKey key = revoke ? tenant.rules().distrust(pem) : tenant.rules().trust(pem);
    call.out()
        .result(
            new KeyTrust(RuleKeyResponse.of(key), !revoke),
            TextStyle.PLAIN,
            "Tenant "
                + tenant.name()
                + (revoke ? " no longer trusts" : " trusts")
                + " key "
                + RulesListCommand.brief(key.id())
                + ".");
    return ExitStatus.DONE;
  }

  /** Read here, so that a private key given by mistake never travels to a server. */
  private static String publicKeyIn(TextFile source) {
    String text = source.readAll(RuleSigningKey.MAX_PEM_BYTES);
    try {
      return SignerKey.parse(text).pem();
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read " + source.name());
    }
  }

  /** A key, and whether the tenant now trusts it. */
  private record KeyTrust(@JsonUnwrapped RuleKeyResponse key, boolean trusted) {}
}

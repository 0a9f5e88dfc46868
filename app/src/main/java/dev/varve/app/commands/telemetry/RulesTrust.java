package dev.varve.app.commands.telemetry;

import dev.varve.Tenant;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.files.TextFile;
import dev.varve.app.json.TelemetryShapes;
import dev.varve.app.output.Style;
import dev.varve.error.internal.Misfit;
import dev.varve.telemetry.TrustedKey;
import dev.varve.telemetry.internal.rules.SignerKey;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve rules trust}: trusts or revokes a key that signs telemetry rules. */
@Command(
    description = "Let the tenant load the rule sets that a key has signed.",
    footer = "varve rules trust author.pub")
public final class RulesTrust implements Action {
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
  public Exit run(Invocation call) {
    String pem =
        file == null
            ? AuthorKey.readOrCreate(AuthorKey.inHome(call)).publicKey().pem()
            : publicKeyIn(call.files().named(file));
    Tenant tenant = call.tenant();
    TrustedKey key = revoke ? tenant.rules().distrust(pem) : tenant.rules().trust(pem);
    call.out()
        .result(
            TelemetryShapes.key(key).with("trusted", !revoke),
            Style.PLAIN,
            "Tenant "
                + tenant.name()
                + (revoke ? " no longer trusts" : " trusts")
                + " key "
                + RulesList.brief(key.id())
                + ".");
    return Exit.DONE;
  }

  /** Read here, so that a private key given by mistake never travels to a server. */
  private static String publicKeyIn(TextFile source) {
    String text = source.readAll(AuthorKey.MAX_PEM_BYTES);
    try {
      return SignerKey.parse(text).pem();
    } catch (Misfit misfit) {
      throw misfit.during("read " + source.name());
    }
  }
}

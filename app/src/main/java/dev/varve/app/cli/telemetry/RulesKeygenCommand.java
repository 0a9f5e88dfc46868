package dev.varve.app.cli.telemetry;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.json.RuleKeyResponse;
import dev.varve.telemetry.TrustedKey;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code varve rules keygen}: creates a key for signing telemetry rules, and prints its public key.
 */
@Command(
    description =
        "Make a key for signing rule sets, and print its public half. A key that is there already is kept.",
    footer = "varve rules keygen > author.pub")
public final class RulesKeygenCommand implements CliCommand {
  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "Where the private key goes. Default: rules.key in the home.")
  private @Nullable Path file;

  @Override
  public ExitStatus run(CommandContext call) {
    Path path = file != null ? file : RuleSigningKey.inHome(call);
    boolean existed = Files.exists(path);
    TrustedKey key = RuleSigningKey.readOrCreate(path).publicKey();
    if (call.out().isJson()) {
      call.out().json(new KeygenResult(RuleKeyResponse.of(key), path.toString(), !existed));
    } else {
      call.notices()
          .note((existed ? "Kept the private key in " : "Wrote a private key to ") + path + ".");
      call.out().raw(key.pem().strip());
    }
    return ExitStatus.DONE;
  }

  /** The public key, the file of its private key, and whether that file is new. */
  private record KeygenResult(
      @JsonUnwrapped RuleKeyResponse key, String privateKeyFile, boolean created) {}
}

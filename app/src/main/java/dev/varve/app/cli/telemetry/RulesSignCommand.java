package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonText;
import dev.varve.telemetry.spi.RuleFile;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve rules sign}: checks and signs a set of telemetry rules. */
@Command(
    description = "Check a rule set, and print it with a signature.",
    footer = "varve rules sign rules.json --output signed.json")
public final class RulesSignCommand implements CliCommand {
  @Parameters(paramLabel = "FILE", description = "The rule set. - is standard input.")
  private String file = "";

  @Option(
      names = "--key",
      paramLabel = "FILE",
      description = "The private key. Default: this home's.")
  private @Nullable String keyFile;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Save it here instead. It may be the same file.")
  private @Nullable Path output;

  @Override
  public ExitStatus run(CommandContext call) {
    RuleFile rules = RuleFileInput.read(call, file).parsed();
    RuleSigningKey key =
        keyFile == null
            ? RuleSigningKey.readOrCreate(RuleSigningKey.inHome(call))
            : RuleSigningKey.read(call.files().named(keyFile));
    String signed = key.sign(rules);
    if (output == null) {
      // A line of indented JSON never ends inside a string.
      List<String> lines = signed.lines().map(JsonText::withoutControls).toList();
      call.out()
          .raw(
              call.out().isJson()
                  ? lines.stream().map(String::strip).collect(Collectors.joining())
                  : String.join("\n", lines));
      return ExitStatus.DONE;
    }
    try (AtomicOutputFile saved = new AtomicOutputFile(output)) {
      saved.line(signed);
      saved.finish();
    }
    call.out()
        .result(
            new SignedRules(rules.version(), rules.hash().toString(), key.publicKey().id()),
            TextStyle.PLAIN,
            "Signed rule set "
                + rules.version()
                + " with key "
                + RulesListCommand.brief(key.publicKey().id())
                + ", and saved it as "
                + output
                + ".");
    return ExitStatus.DONE;
  }

  /** The rule set that was signed, and the id of the key. */
  private record SignedRules(String version, String hash, String signedBy) {}
}

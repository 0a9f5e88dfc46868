package dev.varve.app.commands.telemetry;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.JsonText;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.telemetry.internal.rules.RuleFile;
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
public final class RulesSign implements Action {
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
  public Exit run(Invocation call) {
    RuleFile rules = RuleSource.read(call, file).parsed();
    AuthorKey key =
        keyFile == null
            ? AuthorKey.readOrCreate(AuthorKey.inHome(call))
            : AuthorKey.read(call.files().named(keyFile));
    String signed = key.sign(rules);
    if (output == null) {
      // A line of indented JSON never ends inside a string.
      List<String> lines = signed.lines().map(JsonText::withoutControls).toList();
      call.out()
          .raw(
              call.out().isJson()
                  ? lines.stream().map(String::strip).collect(Collectors.joining())
                  : String.join("\n", lines));
      return Exit.DONE;
    }
    try (SavedFile saved = new SavedFile(output)) {
      saved.line(signed);
      saved.finish();
    }
    call.out()
        .result(
            Shape.of("version", rules.version())
                .with("hash", rules.hash().toString())
                .with("signed_by", key.publicKey().id()),
            Style.PLAIN,
            "Signed rule set "
                + rules.version()
                + " with key "
                + RulesList.brief(key.publicKey().id())
                + ", and saved it as "
                + output
                + ".");
    return Exit.DONE;
  }
}

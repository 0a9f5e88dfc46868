package dev.varve.app.cli.catalog;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.CompatibilityResponse;
import dev.varve.app.json.JsonValues;
import dev.varve.catalog.Compatibility;
import dev.varve.schema.Fingerprint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve catalog check}: tells whether a client built for a schema fingerprint can still read
 * and write a table.
 */
@Command(
    description = {
      "Tell whether a client built for a fingerprint can still read and write.",
      "Exits with 1 unless it can do both."
    },
    footer = "varve catalog check --table clients --fingerprint 0x1f2e3d4c5b6a7988")
public final class CatalogCheckCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(
      names = "--fingerprint",
      required = true,
      paramLabel = "F",
      description = "The fingerprint that the client was built for.")
  private String fingerprint = "";

  @Override
  public ExitStatus run(CommandContext call) {
    Fingerprint pinned = Fingerprint.parse(fingerprint);
    Compatibility answer = call.tenant().catalog().check(table.name(), pinned);
    boolean usable = answer.canRead() && answer.canWrite();
    String sentence =
        JsonValues.word(answer.status())
            + ": a client built for "
            + pinned
            + (answer.canRead() ? " can" : " cannot")
            + " read and"
            + (answer.canWrite() ? " can" : " cannot")
            + " write "
            + table.name()
            + ".";
    call.out()
        .result(
            CompatibilityResponse.of(answer), usable ? TextStyle.GOOD : TextStyle.BAD, sentence);
    answer.reasons().forEach(reason -> call.out().say(TextStyle.PLAIN, "  " + reason));
    return ExitStatus.foundIf(!usable);
  }
}

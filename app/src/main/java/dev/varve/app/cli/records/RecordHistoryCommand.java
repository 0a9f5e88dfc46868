package dev.varve.app.cli.records;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.app.json.RowVersionResponse;
import dev.varve.audit.ChangeType;
import dev.varve.audit.RowVersion;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.Row;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code varve record history}: prints who changed a row, when, and from what. */
@Command(
    description = "Print a row's versions, oldest first. The table's audit level must be versions.",
    footer = "varve record history --table people ann@example.com")
public final class RecordHistoryCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Mixin private KeyArguments key = new KeyArguments();

  @Override
  public ExitStatus run(CommandContext call) {
    TextTable<RowVersion> columns =
        new TextTable<RowVersion>()
            .column("SEQ", RowVersion::seq)
            .column("AT", version -> HumanFormat.time(version.at()))
            .column("ACTOR", RecordHistoryCommand::actor)
            .column("TYPE", version -> JsonValues.word(version.type()))
            .column("CHANGE", RecordHistoryCommand::change);
    Stream<RowVersion> versions = call.tenant().audit(table.name()).history(key.values.toArray());
    if (call.out().list(versions, RowVersionResponse::of, columns) == 0) {
      call.out().say(TextStyle.QUIET, "No version of that row is stored.");
    }
    return ExitStatus.DONE;
  }

  private static String actor(RowVersion version) {
    return version.actor() + (version.onBehalfOf() == null ? "" : " for " + version.onBehalfOf());
  }

  /** The changed values of an update, and otherwise the whole row. */
  private static String change(RowVersion version) {
    Row shown = version.row().orElse(version.before());
    Map<String, @Nullable Object> before = version.before().toMap();
    StringJoiner text = new StringJoiner(", ");
    if (version.type() == ChangeType.UPDATE && !before.isEmpty()) {
      before.forEach(
          (column, was) ->
              text.add(
                  column
                      + ": "
                      + ValueText.literal(was)
                      + " -> "
                      + ValueText.literal(shown.get(column))));
    } else {
      shown.toMap().forEach((column, value) -> text.add(column + ": " + ValueText.literal(value)));
    }
    return text.toString();
  }
}

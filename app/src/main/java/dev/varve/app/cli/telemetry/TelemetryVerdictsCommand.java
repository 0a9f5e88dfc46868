package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.LimitOption;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JudgedReadingResponse;
import dev.varve.app.json.VerdictQueryParser;
import dev.varve.paging.spi.PageSize;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.VerdictQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve telemetry verdicts}: lists stored readings with their verdicts. */
@Command(
    description = "List the buffered records with their verdicts, by subject and then by time.",
    footer = "varve telemetry verdicts --subject boiler --verdict FLAG --from 2026-03-01")
public final class TelemetryVerdictsCommand implements CliCommand {
  @Option(names = "--subject", paramLabel = "S", description = "Only this subject.")
  private @Nullable String subject;

  @Option(names = "--id", paramLabel = "ID", description = "Only the record with this id.")
  private @Nullable String id;

  @Option(
      names = {"--from", "--since"},
      paramLabel = "TIME",
      description = "Only records of this time or later.")
  private @Nullable String from;

  @Option(
      names = {"--to", "--until"},
      paramLabel = "TIME",
      description = "Only records of this time or earlier. A date alone is its first instant.")
  private @Nullable String to;

  @Option(
      names = "--verdict",
      paramLabel = "V",
      description = "Only this verdict, such as FLAG. May be repeated.")
  private List<String> verdicts = new ArrayList<>();

  @Option(names = "--desc", description = "The latest first.")
  private boolean descending;

  @Mixin private LimitOption limit = new LimitOption();

  @Override
  public ExitStatus run(CommandContext call) {
    VerdictQuery query =
        VerdictQueryParser.parse(from, to, verdicts)
            .subject(subject)
            .id(id)
            .descending(descending)
            .pageSize((int) Math.min(limit.value(), PageSize.MAX));
    TextTable<JudgedRecord> table =
        new TextTable<JudgedRecord>()
            .column("SEQ", record -> record.judgement().seq())
            .column("TIME", record -> record.judgement().timestamp())
            .column("SUBJECT", record -> record.judgement().subject())
            .column(
                "VERDICT",
                record -> record.judgement().verdict(),
                record -> ResultSample.style(record.judgement()))
            .column("RULE", record -> record.judgement().ruleId())
            .column("REASONING", record -> record.judgement().reasoning());
    Stream<JudgedRecord> records = call.tenant().telemetry().verdicts(query).limit(limit.value());
    if (call.out().list(records, JudgedReadingResponse::of, table) == 0) {
      call.out().say(TextStyle.QUIET, "No verdicts.");
    }
    return ExitStatus.DONE;
  }
}

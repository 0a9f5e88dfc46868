package dev.varve.app.cli.ledger;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonText;
import dev.varve.app.json.VerificationResponse;
import dev.varve.encoding.Json;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Auditor;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.Proof;
import dev.varve.ledger.Verification;
import dev.varve.lint.spi.text.TextFile;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve ledger verify}: verifies a ledger, an export of a ledger, or a proof. */
@Command(
    description =
        "Verify the tenant's ledger, or with no store an export or a proof. Exits with 1 if it is broken.",
    footer =
        "varve ledger verify --file acme.jsonl --checkpoint acme.checkpoint --public-key varve.pub")
public final class LedgerVerifyCommand implements CliCommand {
  @Option(
      names = "--file",
      paramLabel = "EXPORT",
      description = "Check what `ledger export` printed.")
  private @Nullable String export;

  @Option(
      names = "--from",
      paramLabel = "N",
      description = "The --from that the export was made with.")
  private @Nullable Long from;

  @Option(
      names = "--proof",
      paramLabel = "FILE",
      description = "Check what `ledger prove` or `record prove` printed.")
  private @Nullable String proof;

  @Option(names = "--checkpoint", paramLabel = "FILE", description = "Hold it to this checkpoint.")
  private @Nullable String checkpoint;

  @Option(
      names = "--public-key",
      paramLabel = "FILE",
      description = "The keys to trust, as `ledger key` prints them. Default: this home's.")
  private @Nullable String publicKey;

  @Mixin private LedgerOption which = new LedgerOption();

  @Override
  public ExitStatus run(CommandContext call) {
    checkUsage();
    Checkpoint trustedCheckpoint =
        checkpoint == null ? null : AuditFiles.checkpoint(call, checkpoint);
    Auditor auditor =
        Auditor.trusting(
            trustedCheckpoint == null && proof == null
                ? List.of()
                : AuditFiles.trustedKeys(call, publicKey));
    if (proof != null) {
      Proof given = AuditFiles.read(call, proof, Proof::parse);
      return report(call, "proof", auditor.verifyProof(given, trustedCheckpoint), claim(given));
    }
    Verification result;
    try (ProgressMeter progress = call.notices().progress("Verifying", "ledgers")) {
      if (export != null) {
        result = verifyExport(call.files().named(export), auditor, trustedCheckpoint);
      } else {
        Ledger ledger = which.of(call);
        result =
            trustedCheckpoint == null
                ? ledger.verify()
                : auditor.verifyLedger(ledger, trustedCheckpoint);
      }
      progress.advance(1);
    }
    return report(
        call,
        export == null ? "ledger" : "export",
        result,
        HumanFormat.count(result.verified(), "entry", "entries")
            + (result.expired() == 0 ? "" : ", after " + result.expired() + " that expired")
            + (trustedCheckpoint == null
                ? ""
                : ", true to the checkpoint of size " + trustedCheckpoint.size()));
  }

  private void checkUsage() {
    String what = "verify";
    if (export != null && proof != null) {
      throw Errors.invalid(what, "--file and --proof name two things to check", "Give one");
    } else if (from != null && export == null) {
      throw Errors.invalid(what, "--from describes an export", "Give it with --file");
    } else if (publicKey != null && checkpoint == null && proof == null) {
      throw Errors.invalid(what, "the key has no signature to check", "Give --checkpoint too");
    } else if (Stream.of(export, proof, checkpoint, publicKey).filter("-"::equals).count() > 1) {
      throw Errors.invalid(what, "standard input holds only one file", "Name the others");
    }
  }

  private Verification verifyExport(
      TextFile file, Auditor auditor, @Nullable Checkpoint trustedCheckpoint) {
    try (Reader text = file.open()) {
      return auditor.verifyExport(text, from == null ? 1 : from, trustedCheckpoint);
    } catch (IOException e) {
      throw file.unreadable(e);
    } catch (VarveException refusal) {
      throw refusal.context().containsKey("file") ? refusal : file.withFileName(refusal);
    }
  }

  private static String claim(Proof proof) {
    String ledger = proof.checkpoint().origin() + " at size " + proof.checkpoint().size();
    String row = proof.row().map(LedgerVerifyCommand::describeRow).orElse("");
    return proof
        .entry()
        .map(entry -> "entry " + entry.seq() + " is in " + ledger + row)
        .orElseGet(() -> ledger + " only grew since size " + proof.sinceSize().orElseThrow());
  }

  private static String describeRow(Json claim) {
    JsonObject row = JsonObject.atPath(claim.toTree(), "row");
    return row.has("values")
        ? ", and wrote " + JsonText.of(row.get("values")) + " to table " + row.text("table")
        : ", and deleted the row "
            + JsonText.of(row.get("key"))
            + " from table "
            + row.text("table");
  }

  private static ExitStatus report(
      CommandContext call, String subject, Verification result, String intactDetail) {
    result.warnings().forEach(call.notices()::warn);
    call.out()
        .result(
            VerificationResponse.of(result),
            result.intact() ? TextStyle.GOOD : TextStyle.BAD,
            "The "
                + subject
                + (result.intact()
                    ? " is intact: " + intactDetail
                    : " is broken: " + result.problem())
                + ".");
    return ExitStatus.foundIf(!result.intact());
  }
}

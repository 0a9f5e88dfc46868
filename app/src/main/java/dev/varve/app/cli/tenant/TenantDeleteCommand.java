package dev.varve.app.cli.tenant;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.error.spi.Errors;
import dev.varve.storage.spi.TenantNames;
import dev.varve.tenancy.Tenants;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code varve tenant delete}: deletes a tenant and all its data, after confirmation. */
@Command(
    description =
        "Delete a tenant with its tables, rows, telemetry and ledger. Run it again to resume.",
    footer = "varve tenant delete acme")
public final class TenantDeleteCommand implements CliCommand {
  private static final int LONGEST_ANSWER = 200;

  @Parameters(paramLabel = "NAME", description = "The tenant.")
  private String name = "";

  @Option(names = "--yes", description = "Do not ask for confirmation.")
  private boolean yes;

  @Override
  public ExitStatus run(CommandContext call) {
    Tenants tenants = call.varve().tenants();
    if (!yes) {
      confirm(call);
    }
    try (ProgressMeter progress = call.notices().progress("Deleting", "tenants")) {
      tenants.delete(name);
      progress.advance(1);
    }
    call.out()
        .result(new DeletedTenant(name, true), TextStyle.PLAIN, "Deleted tenant " + name + ".");
    return ExitStatus.DONE;
  }

  private void confirm(CommandContext call) {
    TenantNames.partition(name);
    call.notices()
        .note(
            "This deletes all the data of tenant "
                + name
                + ", and cannot be undone. Type its name to go on:");
    if (!answer(call.processContext().in()).equals(name)) {
      throw Errors.invalid(
          "delete tenant " + name, "it was not confirmed", "Type its name, or pass --yes");
    }
  }

  private static String answer(InputStream in) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      for (int next = in.read();
          next >= 0 && next != '\n' && line.size() < LONGEST_ANSWER;
          next = in.read()) {
        line.write(next);
      }
    } catch (IOException closed) {
      return "";
    }
    return line.toString(UTF_8).strip();
  }

  /** The result of deleting a tenant. */
  private record DeletedTenant(String tenant, boolean deleted) {}
}
